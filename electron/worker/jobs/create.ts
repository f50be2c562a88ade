import { basename } from 'node:path';
import { type Compression, COMPRESSIONS, lastExtension } from '../../../shared/compression.js';
import type { Finding } from '../../../shared/finding.js';
import type { Contents, SampledGroup } from '../../../shared/ipc/create-calls.js';
import { addNotice, emptySample, type NoticeSample } from '../../../shared/notice-sample.js';
import { toText } from '../../engine/base/index.js';
import { titleOf } from '../../engine/checks/index.js';
import { compressionForName } from '../../engine/compression/index.js';
import { createArchive, surveyItems } from '../../engine/verbs/create/index.js';
import type { PackItem, PackOptions } from '../../engine/write/index.js';
import type { Handler } from '../call.js';
import { grant } from '../port.js';

/** How many findings of one kind the New Archive dialog lists. */
const SAMPLES = 100;

export const plan: Handler<'planArchive'> = async (contents, context) => {
  const items = itemsOf(contents);
  const tallies = new Map(items.map(({ name }) => [name, { entries: 0, bytes: 0 }]));
  const depth = contents.root === undefined ? 0 : 1;
  const groups = new Map<string, { first: Finding; count: number; samples: Finding[] }>();
  const notices = emptySample();

  const total = await surveyItems(items, {
    ...context,
    ...packOptions(contents, notices),
    onHeader: ({ path, size }) => {
      const tally = tallies.get(toText(path).split('/', depth + 1)[depth] ?? '');
      if (tally === undefined) return;
      tally.entries++;
      tally.bytes += size;
    },
    onFinding: (finding) => {
      const key = `${finding.code} ${finding.severity}`;
      const group = groups.get(key) ?? { first: finding, count: 0, samples: [] };
      groups.set(key, group);
      if (group.count++ < SAMPLES) group.samples.push(finding);
    },
  });

  const findings = [...groups.values()].map(({ first, ...found }): SampledGroup => {
    const { check, code, severity } = first;
    return { check, code, severity, title: titleOf(first), ...found };
  });
  const sizes = items.map(
    ({ source, name }) => [source, tallies.get(name) ?? { entries: 0, bytes: 0 }] as const,
  );
  return { total, items: Object.fromEntries(sizes), findings, notices };
};

export const create: Handler<'createArchive'> = async (request, context) => {
  const { contents, output, compression, level, reproducible } = request;
  const path = withExtension(output, compression);
  const items = itemsOf(contents);
  const totalBytes =
    request.totalBytes ??
    (await surveyItems(items, { signal: context.signal, ...packOptions(contents, emptySample()) }))
      .bytes;

  const notices = emptySample();
  const { entries } = await createArchive(path, items, {
    ...context,
    ...packOptions(contents, notices),
    level: compressionForName(path) === compression ? level : undefined,
    reproducible,
    totalBytes,
    // The user has agreed to replace only the file whose name they gave.
    force: path === output,
  });
  grant(path);
  return { path, name: basename(path), entries, notices };
};

function itemsOf({ paths }: Contents): PackItem[] {
  return paths.map((source) => ({ source, name: basename(source) }));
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

export function withExtension(path: string, compression: Compression | undefined): string {
  if (lastExtension(path) === 'tar' || compressionForName(path) !== undefined) return path;
  return path + (compression === undefined ? '.tar' : COMPRESSIONS[compression].extension);
}
