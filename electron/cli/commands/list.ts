import type { EntryType } from '../../../shared/entry-kind.js';
import { isDamage } from '../../../shared/failure.js';
import { formatMode } from '../../../shared/format.js';
import { visibleJson, visibleText } from '../../../shared/visible-text.js';
import { TarsierError, toText } from '../../engine/base/index.js';
import { type Header, headerJson, isDevice, type StoredHeader } from '../../engine/model/index.js';
import { type ArchiveReader, withArchive } from '../../engine/read/index.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';

interface Flags {
  readonly long?: boolean;
  readonly json?: boolean;
  readonly sha256?: boolean;
  readonly salvage?: boolean;
  readonly encoding?: string;
}

const NO_HASH = ' '.repeat(64);

export async function run(job: Job, archive: string, flags: Flags): Promise<undefined> {
  const { json = false, long = false, sha256: hashes = false, salvage = false, encoding } = flags;
  const describe = long ? longLine : nameOf;
  await withArchive(job.input(archive), { ...job.options, salvage, encoding }, async (reader) => {
    for (let header; (header = await reader.next()) !== undefined;) {
      const sha256 =
        hashes && header.type === 'file' ? await hashOf(header, reader, salvage) : undefined;
      const line = json
        ? visibleJson(Object.assign(headerJson(header), { sha256 }))
        : (hashes ? `${sha256 ?? NO_HASH}  ` : '') + visibleText(describe(header));
      if (job.out.add(line)) await job.out.flush();
    }
  }).catch(explain(archive, { damage: 'add --salvage to list what can still be read' }));
}

/** When salvaging, a file that damage cuts short has no hash; the reader reports the loss. */
async function hashOf(
  header: StoredHeader,
  reader: ArchiveReader,
  salvage: boolean,
): Promise<string | undefined> {
  try {
    return await reader.sha256(header);
  } catch (error) {
    if (salvage && error instanceof TarsierError && isDamage(error)) return undefined;
    throw error;
  }
}

function nameOf({ path, type }: Header): string {
  return type === 'directory' ? `${toText(path)}/` : toText(path);
}

const TYPE_LETTERS: Readonly<Record<EntryType, string>> = {
  file: '-',
  directory: 'd',
  symlink: 'l',
  hardlink: 'h',
  'character-device': 'c',
  'block-device': 'b',
  fifo: 'p',
  other: '?',
};

const LINK_WORDS: Partial<Record<EntryType, string>> = { symlink: ' -> ', hardlink: ' link to ' };

/** The columns of `tar tvf`. */
function longLine(header: Header): string {
  const { type } = header;
  const owner = `${toText(header.uname) || header.uid}/${toText(header.gname) || header.gid}`;
  const size = isDevice(type) ? `${header.deviceMajor},${header.deviceMinor}` : `${header.size}`;
  const link = LINK_WORDS[type];
  return [
    TYPE_LETTERS[type] + formatMode(header.mode),
    owner,
    size.padStart(20 - owner.length),
    localMinute(header.mtime),
    nameOf(header) + (link === undefined ? '' : link + toText(header.linkTarget)),
  ].join(' ');
}

/** `2026-12-03 14:05`; a time that no calendar holds stays a number. */
function localMinute(seconds: number): string {
  const local = new Date(seconds * 1000 - new Date(seconds * 1000).getTimezoneOffset() * 60_000);
  if (Number.isNaN(local.getTime())) return String(seconds).padStart(16);
  return local.toISOString().slice(0, -8).replace('T', ' ');
}
