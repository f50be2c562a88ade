import type { Excerpt, ReadingPlan, StandIn, Stripping } from '../../../shared/excerpt.js';
import { byteString } from '../base/byte-string.js';
import { NO_DATA } from '../base/data-reader.js';
import { isDamageError } from '../base/error.js';
import { type JobOptions, Pace } from '../base/job.js';
import { type EntrySource, type Header, makeHeader } from '../model/header.js';
import { stripped } from '../model/path.js';
import { assertUnchanged } from './archive-source.js';
import type { ArchiveIndex } from './indexed/archive-index.js';
import { EntryReader } from './indexed/entry-reader.js';
import type { IndexedArchive } from './indexed/indexed-archive.js';

/** Joins a plan with the places of its entries, so that it can be read without the index. */
export function excerptOf({ source, layout, index }: IndexedArchive, plan: ReadingPlan): Excerpt {
  const offsets = Float64Array.from(plan.entries, (entry) => index.entries.offsetOf(entry));
  const locked = plan.entries.findIndex((entry) => index.entries.isEncrypted(entry));
  const firstEncrypted = locked < 0 ? undefined : locked;
  return {
    ...plan,
    source,
    layout,
    offsets,
    firstEncrypted,
    contentBytes: contentBytesOf(index, plan),
  };
}

export function contentBytesOf(index: ArchiveIndex, { entries, standIns }: ReadingPlan): number {
  return entries.reduce((sum, entry, place) => {
    return (standIns.get(place)?.kind ?? 'entry') === 'entry'
      ? sum + index.entries.sizeOf(entry)
      : sum;
  }, 0);
}

/**
 * Gives the entries of an excerpt, under their shortened names. Nothing else is parsed. It reports
 * progress in bytes of content, so that one large file shows as much as many small ones.
 */
export function readExcerpt(excerpt: Excerpt, job: JobOptions = {}): EntrySource {
  const { source, layout, entries, offsets, standIns, stripping, firstEncrypted } = excerpt;
  assertUnchanged(source);
  for (const notice of excerpt.notices) job.onNotice?.(notice);
  const reader = new EntryReader(source, layout);
  let place = -1;
  let data = NO_DATA;
  let [done, entryEnd] = [0, 0];
  const total = excerpt.contentBytes;
  const pace = new Pace(job, () => ({ done, total, bytes: done, entries: place }));
  // A missing or wrong password must fail the job before anything is written.
  const tryPassword = async (at: number): Promise<void> => {
    const header = await reader.header(entries[at] ?? 0, offsets[at] ?? 0, job);
    await (await reader.data(header, 0, job)).read().catch((error: unknown) => {
      if (!isDamageError(error)) throw error;
    });
  };

  return {
    async next(): Promise<Header | undefined> {
      if (place < 0 && firstEncrypted !== undefined) await tryPassword(firstEncrypted);
      const entry = entries[++place];
      if (entry === undefined) return undefined;
      const standIn = standIns.get(place);
      data = NO_DATA;
      done = entryEnd;
      if (pace.due()) await pace.pause();
      const made = standIn && madeUp(standIn);
      if (made !== undefined) return withStrippedNames(made, stripping);
      const stored = await reader.header(entry, offsets[place] ?? 0, job);
      data = await reader.data(stored, 0, job);
      entryEnd += stored.size;
      return withStrippedNames(
        { ...stored, path: byteString(standIn?.path ?? stored.path) },
        stripping,
      );
    },
    async read() {
      if (pace.due()) await pace.pause();
      const chunk = await data.read();
      done += chunk?.length ?? 0;
      return chunk;
    },
    close: () => reader.close(),
  };
}

/** Gives the header of a stand-in that needs nothing from the archive. */
function madeUp(standIn: StandIn): Header | undefined {
  const path = byteString(standIn.path);
  switch (standIn.kind) {
    case 'entry':
      return undefined;
    case 'hardlink':
      return makeHeader({ path, type: 'hardlink', linkTarget: byteString(standIn.linkTarget) });
    case 'folder':
      return makeHeader({
        path,
        type: 'directory',
        mode: 0o777,
        mtime: Math.floor(Date.now() / 1000),
      });
    case 'nothing':
      return makeHeader({ path, type: 'file', refusal: standIn.reason });
  }
}

export function withStrippedNames(header: Header, stripping: Stripping): Header {
  if (stripping.folders === 0) return header;
  const { type, path, linkTarget } = header;
  return {
    ...header,
    path: stripped(path, stripping),
    linkTarget: type === 'hardlink' ? stripped(linkTarget, stripping) || linkTarget : linkTarget,
  };
}
