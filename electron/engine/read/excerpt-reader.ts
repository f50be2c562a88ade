import type { Excerpt } from '../../../shared/excerpt.js';
import { byteString, type ByteString } from '../base/byte-string.js';
import type { JobOptions } from '../base/job.js';
import type { DataReader, EntrySource, Header } from '../model/header.js';
import { recoderFor } from '../model/name.js';
import { hasParentComponent, normalised } from '../model/path.js';
import { ArchiveFile } from './indexed/archive-file.js';
import { EntryReader } from './indexed/entry-reader.js';
import { TarStream } from './indexed/tar-stream.js';

/** The entries of an excerpt, under their shortened names. Nothing else of the archive is parsed. */
export async function readExcerpt(excerpt: Excerpt, job: JobOptions = {}): Promise<EntrySource> {
  const { encoding, entries, offsets, changes, depth } = excerpt;
  const tar = new TarStream(new ArchiveFile(excerpt.path, excerpt.stamp));
  tar.map = excerpt.map;
  const recode = encoding === undefined ? undefined : await recoderFor(encoding);
  const reader = new EntryReader(tar, excerpt.globals, recode);
  let place = -1;
  let data: DataReader | undefined;

  return {
    async next(): Promise<Header | undefined> {
      const entry = entries[++place];
      if (entry === undefined) return undefined;
      const stored = await reader.header(entry, offsets[place] ?? 0, job);
      data = reader.data(stored, 0, job);
      const names = { path: stored.path, linkTarget: stored.linkTarget, ...changes.get(place) };
      const target = byteString(names.linkTarget);
      return {
        ...stored,
        path: withoutFolders(byteString(names.path), depth),
        linkTarget: stored.type === 'hardlink' ? withoutFolders(target, depth) : target,
      };
    },
    read: async () => data?.read(),
    close: () => tar.close(),
  };
}

/** An unsafe name stays unsafe, so that it is judged as the report judged it. */
export function withoutFolders(path: ByteString, depth: number): ByteString {
  if (depth === 0 || hasParentComponent(path)) return path;
  const rest = normalised(path).split('/').slice(depth).join('/');
  if (rest === '') return path;
  return byteString(path.startsWith('/') ? `/${rest}` : rest);
}
