import { basename, dirname, join } from 'node:path';
import type { Contents } from '../../../shared/ipc/create-calls.js';
import { addNotice, emptySample, type NoticeSample } from '../../../shared/notice-sample.js';
import { byteString, fromText, toText } from '../../engine/base/index.js';
import { FindingTally } from '../../engine/checks/index.js';
import { fs } from '../../engine/io/index.js';
import { looksLikeArchive } from '../../engine/read/index.js';
import { createArchive, surveyItems } from '../../engine/verbs/create/index.js';
import { freeFileName } from '../../engine/verbs/extract/index.js';
import type { PackItem, PackOptions } from '../../engine/write/index.js';
import type { Handler } from '../call.js';
import { grant } from '../port.js';

/** The New Archive dialog lists this many findings of one kind. */
const SAMPLES = 100;

export const areTarballs: Handler<'areTarballs'> = async ({ paths }) => {
  for (const path of paths) if (!(await looksLikeArchive(path))) return false;
  return true;
};

export const plan: Handler<'planArchive'> = async (contents, context) => {
  const items = itemsOf(contents);
  const tallies = new Map(items.map(({ name }) => [name, { entries: 0, bytes: 0 }]));
  const depth = contents.root === undefined ? 0 : 1;
  const findings = new FindingTally(SAMPLES);
  const notices = emptySample();

  const total = await surveyItems(items, {
    ...context,
    ...packOptions(contents, notices),
    compression: contents.isZip === true ? 'zip' : undefined,
    onHeader: ({ path, size }) => {
      const tally = tallies.get(byteString(path.split('/', depth + 1)[depth] ?? ''));
      if (tally === undefined) return;
      tally.entries++;
      tally.bytes += size;
    },
    onFinding: (finding) => findings.add(finding),
  });

  const sizes = items.map(
    ({ source, name }) => [toText(source), tallies.get(name) ?? { entries: 0, bytes: 0 }] as const,
  );
  return { total, items: Object.fromEntries(sizes), findings: findings.groups, notices };
};

export const create: Handler<'createArchive'> = async (request, context) => {
  const { contents, name, replace, level, reproducible } = request;
  const folder = request.folder ?? dirname(contents.paths[0] ?? '');
  const path = join(folder, name);
  if (!replace && fs.existsSync(path)) {
    return {
      type: 'taken',
      name,
      freeName: toText(freeFileName(fromText(folder), fromText(name))),
    };
  }
  const items = itemsOf(contents);
  const totalBytes =
    request.totalBytes ??
    (await surveyItems(items, { signal: context.signal, ...packOptions(contents, emptySample()) }))
      .bytes;

  const notices = emptySample();
  const { entries } = await createArchive(path, items, {
    ...context,
    ...packOptions(contents, notices),
    level,
    reproducible,
    totalBytes,
    force: replace,
  });
  grant(path);
  return { type: 'created', path, entries, notices };
};

function itemsOf({ paths }: Contents): PackItem[] {
  return paths.map((source) => ({ source: fromText(source), name: fromText(basename(source)) }));
}

function packOptions(contents: Contents, notices: NoticeSample): PackOptions {
  const { root, excludeLitter, gitignore, patterns, preserve } = contents;
  return {
    root,
    excludeLitter,
    gitignore,
    exclude: patterns,
    preserve,
    onNotice: (notice) => addNotice(notices, notice),
  };
}
