import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import {
  type Check,
  create,
  type Created,
  type CreateOptions,
  type Entry,
  extract,
  type Extracted,
  type ExtractOptions,
  pack,
  type PackOptions,
  read,
  type TarsierError,
  unpack,
  type UnpackOptions,
} from 'tarsier';
import { entryFromDisk, fileEntry } from 'tarsier/entries';
import { all, failureOf, fieldsOf, findingOf, noticeOf, onProgress, sha256 } from './shapes.js';

const noScripts: Check = {
  name: 'policy',
  inspect: ({ path }) =>
    path.endsWith('.sh') ? [{ code: 'script', severity: 'error', message: 'A script.' }] : [],
};

function outcomeOf(folder: string, { entries, bytes, notices }: Extracted): object {
  const counts: number[] = [entries, bytes];
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => !lstatSync(`${folder}/${path}`).isDirectory())
    .map((path) => {
      const isLink = lstatSync(`${folder}/${path}`).isSymbolicLink();
      return `${path}: ${isLink ? 'a link' : readFileSync(`${folder}/${path}`, 'utf8')}`;
    });
  return { counts, notices: notices.map(noticeOf), files: files.sort() };
}

export async function onDisk(): Promise<object> {
  const common = { signal: new AbortController().signal, onProgress, onNotice: noticeOf };
  const gathering = { ...common, exclude: ['*.log'], gitignore: true, reproducible: true };

  const creating: CreateOptions = {
    ...gathering,
    base: 'site',
    root: 'site-1.0',
    preserve: false,
    format: 'pax',
    compression: undefined,
    level: undefined,
    force: true,
  };
  const created: Created = await create('site.tar', ['.'], creating);
  const totals: number[] = [created.entries, created.bytes];

  const packing: PackOptions = { ...gathering, root: 'top', preserve: false, checks: [] };
  const packed: Entry[] = await all(pack('site', ['index.html', 'docs'], packing));
  const single: Entry = await entryFromDisk('site', 'index.html', {
    preserve: false,
    reproducible: true,
  });

  const extracting: ExtractOptions = {
    ...common,
    paths: ['site-1.0/index.html', 'site-1.0/home'],
    stripComponents: 1,
    links: 'copy',
    unsafe: 'skip',
    salvage: false,
    encoding: 'GBK',
    checks: [],
    onEntryError: undefined,
  };
  const refused: string[] = [];
  const unpacking: UnpackOptions = {
    ...common,
    unsafe: 'stop',
    links: 'keep',
    checks: [noScripts],
    onEntryError: (error: TarsierError, path: string) => refused.push(`${error.code} ${path}`),
  };
  const rooted = (): Entry[] => [fileEntry('/etc/motd', 'hi'), fileEntry('../up', 'no')];

  return {
    created: {
      totals,
      findings: created.findings.map(findingOf),
      notices: created.notices.map(noticeOf),
      sha256: sha256(readFileSync('site.tar')),
    },
    packed: packed.map(({ type, path }) => `${type} ${path}`),
    fromDisk: [fieldsOf(single), await single.text()],
    extracted: outcomeOf('whole', await extract('site.tar', 'whole')),
    selected: outcomeOf('part', await extract(readFileSync('site.tar'), 'part', extracting)),
    vetted: [outcomeOf('vetted', await unpack('vetted', read('site.tar'), unpacking)), refused],
    contained: outcomeOf('root', await unpack('root', rooted(), { unsafe: 'contain' })),
    failuresOnDisk: [
      await failureOf(() => create('site.tar', ['site'])),
      await failureOf(() => extract('site.tar', 'whole')),
      await failureOf(() => extract('absent.tar', 'none')),
      await failureOf(() => extract('site.tar', 'none', { stripComponents: -1 })),
      await failureOf(() => unpack('refused', rooted())),
      await failureOf(() => all(pack('site', ['run.sh'], { checks: [noScripts] }))),
    ],
  };
}
