import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fromText, toText } from '../../electron/engine/base/byte-string.js';
import { sourceOf } from '../../electron/engine/read/index.js';
import { listArchive } from '../../electron/engine/verbs/list/index.js';
import { searchArchive } from '../../electron/engine/verbs/search/index.js';
import { extract } from '../../electron/library/index.js';
import { tarsier } from '../support/command.js';
import { file, folder, hardlink, tar } from '../support/raw-tar.js';
import { scratch, treeOf } from '../support/scratch.js';

const [COMPOSED, DECOMPOSED] = ['caf\u00e9', 'cafe\u0301'];
const FILES = ['s/a.txt', 's/b.log', 's/d/c.txt', 's/[ab].txt', `s/${DECOMPOSED}/m`, 'top.txt'];
const ARCHIVE = gzipSync(
  tar(
    folder('./s/'),
    ...FILES.map((name) => file(fromText(`./${name}`), 'key')),
    hardlink('./s/h', './top.txt'),
  ),
);

/** What list, grep and extract each make of a choice. Folders are left out. */
async function answers(choice: { paths?: string[]; exclude?: string[] }) {
  const [listed, found]: string[][] = [[], []];
  await listArchive(sourceOf(ARCHIVE), {
    ...choice,
    onEntry: ({ path, type }) => void (type === 'directory' || listed.push(toText(path).slice(2))),
  });
  await searchArchive(
    sourceOf(ARCHIVE),
    { pattern: 'key' },
    {
      ...choice,
      onMatches: ({ path }) => (found.push(toText(path).slice(2)), 'go-on'),
    },
  );
  const out = join(scratch(), 'out');
  await extract(ARCHIVE, out, choice);
  const extracted = fs
    .readdirSync(out, { recursive: true, encoding: 'utf8' })
    .filter((name) => fs.statSync(join(out, name)).isFile());
  return [listed, found, extracted].map((names) =>
    names.map((name) => name.replaceAll('\\', '/')).sort(),
  );
}

describe('list, grep and extract choose the same entries', () => {
  test.each([
    [{ paths: ['s/*.txt'] }, ['s/[ab].txt', 's/a.txt']],
    [{ paths: ['*.txt'] }, ['s/[ab].txt', 's/a.txt', 's/d/c.txt', 'top.txt']],
    [{ paths: ['./*.txt'] }, ['top.txt']],
    [{ paths: ['s/[ab].txt'] }, ['s/[ab].txt']],
    [{ paths: ['s/[a-b].*'] }, ['s/a.txt', 's/b.log']],
    [{ paths: ['s/?'] }, ['s/d/c.txt', 's/h']],
    [{ paths: ['s/?/'] }, ['s/d/c.txt']],
    [{ paths: ['s/d', 's/d/*.txt'] }, ['s/d/c.txt']],
    [{ paths: [`s/${COMPOSED}`] }, [`s/${DECOMPOSED}/m`]],
    [{ paths: [`${COMPOSED}/*`] }, [`s/${DECOMPOSED}/m`]],
    [{ paths: ['s'], exclude: ['*.txt', COMPOSED] }, ['s/b.log', 's/h']],
    [{ exclude: ['s'] }, ['top.txt']],
  ])('%j', async (choice, names) => {
    expect(await answers(choice)).toEqual([names, names, names]);
  });

  test.each(['*.none', 'a.txt', 's/none'])(
    '%s matches nothing, which is an error',
    async (path) => {
      const error = { code: 'not-found', message: `The archive has no entry “${path}”.` };
      const choice = { paths: ['top.txt', path] };
      const source = sourceOf(ARCHIVE);
      await expect(
        listArchive(source, { ...choice, onEntry: () => undefined }),
      ).rejects.toMatchObject(error);
      await expect(
        searchArchive(source, { pattern: 'k' }, { ...choice, onMatches: () => 'go-on' }),
      ).rejects.toMatchObject(error);
      await expect(extract(ARCHIVE, join(scratch(), 'out'), choice)).rejects.toMatchObject(error);
    },
  );
});

describe('the command', () => {
  const run = (...args: string[]) => tarsier(args, { input: ARCHIVE });

  test('takes paths and exclusions after the archive', () => {
    expect(run('list', '-', '*.txt', '--exclude', 's')).toMatchObject({
      status: 0,
      lines: ['./top.txt'],
    });
    expect(run('grep', '-l', 'key', '-', 's/h')).toMatchObject({ status: 0, lines: ['./s/h'] });
    const out = join(scratch(), 'out');
    expect(run('extract', '-', 's/d', '*.log', '--exclude', 'c.*', '-C', out).status).toBe(0);
    expect(Object.keys(treeOf(out)).filter((name) => name.includes('.'))).toEqual(['s/b.log']);
  });

  test('notes an exclusion that matched nothing, and still succeeds', () => {
    expect(run('list', '-', 'top.txt', '--exclude', '*.tmp')).toMatchObject({
      status: 0,
      err: 'note: Nothing matches “*.tmp”, so it left nothing out.\n',
    });
  });

  test('finds a name in its other accent form, and prefers the one typed', () => {
    expect(run('cat', '-', `s/${COMPOSED}/m`).out).toBe('key');
    const input = tar(
      file(fromText(COMPOSED), 'composed'),
      file(fromText(DECOMPOSED), 'decomposed'),
    );
    expect(tarsier(['cat', '-', COMPOSED], { input }).out).toBe('composed');
    expect(tarsier(['cat', '-', DECOMPOSED], { input }).out).toBe('decomposed');
  });

  test('does not guess between two names that both fit', () => {
    const input = tar(...[COMPOSED, DECOMPOSED].map((name) => file(fromText(name + name))));
    expect(tarsier(['cat', '-', COMPOSED + DECOMPOSED], { input }).status).toBe(2);
  });
});
