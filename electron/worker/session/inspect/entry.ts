import type { HeaderView } from '../../../../shared/header-view.js';
import type { EntryDetails } from '../../../../shared/ipc/inspect-calls.js';
import { LIMITS } from '../../../../shared/limits.js';
import {
  type DataReader,
  type JobOptions,
  Pace,
  paced,
  sha256Of,
  TarsierError,
} from '../../../engine/base/index.js';
import { hasContent, type Recoder, type StoredHeader } from '../../../engine/model/index.js';
import { type IndexedArchive, recoderOf } from '../../../engine/read/index.js';
import { describeEntry } from './details.js';
import { type Part, splitParts } from './header/parts.js';
import { headerView } from './header/view.js';
import { describeOrigin } from './origin.js';

export async function describeHeader(
  archive: IndexedArchive,
  entry: number,
  job: JobOptions,
): Promise<EntryDetails> {
  const header = await archive.header(entry, job);
  const own = describeEntry(header, await recoderOf(archive.source));
  const groups = own.toSpliced(1, 0, ...describeOrigin(header, archive.layout));
  return { entry, hasContent: hasContent(header.type), groups };
}

export async function hashContent(
  archive: IndexedArchive,
  entry: number,
  job: JobOptions,
): Promise<string> {
  const total = archive.index.entries.sizeOf(entry);
  let done = 0;
  const pace = new Pace(job, () => ({ done, total, bytes: done, entries: 0 }));
  const content = await archive.content(entry, 0, { signal: job.signal });
  const counted: DataReader = {
    async read() {
      const chunk = await content.read();
      done += chunk?.length ?? 0;
      return chunk;
    },
  };
  return sha256Of(paced(counted, pace));
}

export async function showHeader(
  archive: IndexedArchive,
  entry: number,
  position: number | undefined,
  job: JobOptions,
): Promise<HeaderView | null> {
  const header = await archive.header(entry, job);
  const recode = await recoderOf(archive.source);
  const parts = await partsOf(archive, header, recode, job);
  if (parts.length === 0) return null;
  const view = headerView(header, parts, position, recode);
  if (view === undefined) throw new TarsierError('not-found', 'The entry has no such block.');
  return view;
}

async function partsOf(
  archive: IndexedArchive,
  header: StoredHeader,
  recode: Recoder | undefined,
  job: JobOptions,
): Promise<Part[]> {
  if (header.parts !== undefined) {
    const { zipPart } = await import('./header/zip-fields.js');
    return header.parts.map((part) => zipPart(part, recode));
  }
  if (header.bytes === undefined) return [];
  const own = splitParts(header.bytes, header.headerOffset);
  return [...(await partsBefore(archive, header, job)), ...own];
}

/** A global header or a volume label is part of no entry, so it is shown with the one after it. */
async function partsBefore(
  archive: IndexedArchive,
  { index, headerOffset, globalPax }: StoredHeader,
  job: JobOptions,
): Promise<Part[]> {
  if (index > 0 && globalPax.size === 0) return [];
  const start = index === 0 ? 0 : (await archive.header(index - 1, job)).endOffset;
  const length = headerOffset - start;
  if (length <= 0 || length > LIMITS.entryHeaderBytes) return [];
  const parts = splitParts(await archive.reader.bytesAt(start, length, job), start);
  // Salvage also leaves gaps, which may hold the headers of an entry that was lost.
  const isBetweenEntries = parts.every(({ kind }) => /^(global|label)/.test(kind));
  return isBetweenEntries ? parts : [];
}
