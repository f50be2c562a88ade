import type { Preview, Subject } from '../../../../shared/ipc/inspect-calls.js';
import {
  encodingNamed,
  type JobOptions,
  type TextEncoding,
  toText,
} from '../../../engine/base/index.js';
import { hasContent, isLink } from '../../../engine/model/index.js';
import { type IndexedArchive, linkEnd } from '../../../engine/read/index.js';
import { identify } from './content.js';
import { fileOf } from './entry-file.js';
import { TextPager } from './text-pager.js';

export async function preview(
  archive: IndexedArchive,
  node: number,
  job: JobOptions,
): Promise<Preview> {
  const { index } = archive;
  const type = index.typeOf(node);
  const entry = index.entryOf(node);
  const link =
    isLink(type) && entry !== undefined
      ? { type, target: toText((await archive.header(entry, job)).linkTarget) }
      : undefined;
  const end = linkEnd(index, node);
  return {
    node,
    link,
    subject: typeof end === 'number' ? await subjectOf(archive, end, job) : end,
  };
}

async function subjectOf(archive: IndexedArchive, node: number, job: JobOptions): Promise<Subject> {
  const { index } = archive;
  const entry = index.entryOf(node);
  const type = index.typeOf(node);
  const size = index.sizeOf(node);
  const content =
    entry !== undefined && hasContent(type) && size > 0
      ? await identify(
          fileOf(archive, entry),
          (encoding) => pagerFor(archive, entry, encoding),
          job,
        )
      : undefined;
  const inside = index.countOf(node) - (entry === undefined ? 0 : 1);
  return { node, entry, path: toText(index.pathOf(node)), type, size, inside, content };
}

/** Going back to a large file should not mean counting its lines again. */
const PAGERS_KEPT = 32;
const pagers = new WeakMap<IndexedArchive, Map<string, TextPager>>();

function pagerFor(archive: IndexedArchive, entry: number, encoding: TextEncoding): TextPager {
  const recent = pagers.get(archive) ?? new Map<string, TextPager>();
  pagers.set(archive, recent);
  const key = `${entry} ${encoding.name}`;
  const pager = recent.get(key) ?? new TextPager(fileOf(archive, entry), encoding);
  recent.delete(key);
  recent.set(key, pager);
  for (const oldest of [...recent.keys()].slice(0, -PAGERS_KEPT)) recent.delete(oldest);
  return pager;
}

export async function pagerNamed(
  archive: IndexedArchive,
  entry: number,
  encoding: string,
): Promise<TextPager> {
  return pagerFor(archive, entry, await encodingNamed(encoding));
}
