import { dirname, join } from 'node:path';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { byteString, toFailure, toText } from '../../engine/base/index.js';
import { FindingTally } from '../../engine/checks/index.js';
import { filesUnder } from '../../engine/io/index.js';
import { looksLikeArchive } from '../../engine/read/index.js';
import { createArchive, surveyItems } from '../../engine/verbs/create/index.js';
import { UnreadableError } from '../../engine/write/index.js';
import type { Handler } from '../call.js';
import { grant } from '../port.js';
import { itemsOf, packOptions } from './contents.js';
import { nameTaken } from './name-taken.js';

/** The New Archive dialog lists this many findings of one kind. */
const SAMPLES = 100;

export const areArchives: Handler<'areArchives'> = async ({ paths }) => {
  for (const path of paths) if (!(await looksLikeArchive(path))) return false;
  return true;
};

export const plan: Handler<'planArchive'> = async (contents, context) => {
  const items = itemsOf(contents);
  const tallies = new Map(items.map(({ name }) => [name, { entries: 0, bytes: 0 }]));
  const depth = contents.root === undefined ? 0 : 1;
  const findings = new FindingTally(SAMPLES);
  const [notices, unreadable] = [emptySample(), emptySample()];

  const total = await surveyItems(items, {
    ...context,
    ...packOptions(contents, notices),
    compression: contents.isZip === true ? 'zip' : undefined,
    keepGoing: true,
    onUnreadable: (notice) => addNotice(unreadable, notice),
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
  return {
    total,
    items: Object.fromEntries(sizes),
    findings: findings.groups,
    unreadable,
    notices,
  };
};

export const create: Handler<'createArchive'> = async (request, context) => {
  const { contents, name, replace, level, split, reproducible, keepGoing } = request;
  const folder = request.folder ?? dirname(contents.paths[0] ?? '');
  const path = join(folder, name);
  const taken = replace ? undefined : nameTaken(path, split);
  if (taken !== undefined) return taken;
  const items = itemsOf(contents);
  const notices = emptySample();
  try {
    const sizing = { ...packOptions(contents, emptySample()), signal: context.signal, keepGoing };
    const totalBytes = request.totalBytes ?? (await surveyItems(items, sizing)).bytes;
    const { entries } = await createArchive(path, items, {
      ...context,
      ...packOptions(contents, notices),
      level,
      split,
      reproducible,
      keepGoing,
      totalBytes,
      force: replace,
    });
    const [first = path, ...others] = filesUnder(path, split);
    grant(first);
    return { type: 'created', path: first, parts: others.length + 1, entries, notices };
  } catch (error) {
    if (error instanceof UnreadableError) return { type: 'unreadable', failure: toFailure(error) };
    throw error;
  }
};
