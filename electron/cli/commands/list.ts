import type { EntryType } from '../../../shared/entry-kind.js';
import { formatMode } from '../../../shared/format.js';
import { visibleJson, visibleText } from '../../../shared/visible-text.js';
import { toText } from '../../engine/base/index.js';
import { type Header, headerJson, isDevice } from '../../engine/model/index.js';
import { listArchive } from '../../engine/verbs/list/index.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';

interface Flags {
  readonly long?: boolean;
  readonly json?: boolean;
  readonly sha256?: boolean;
  readonly exclude?: string[];
  readonly salvage?: boolean;
  readonly encoding?: string;
}

const NO_HASH = ' '.repeat(64);

export async function run(
  job: Job,
  archive: string,
  paths: string[],
  flags: Flags,
): Promise<undefined> {
  const { json = false, long = false, sha256: hashes = false } = flags;
  const describe = long ? longLine : nameOf;
  await listArchive(job.source(archive, flags), {
    ...job.options,
    paths: paths.length > 0 ? paths : undefined,
    exclude: flags.exclude,
    sha256: hashes,
    onEntry: (header, sha256) => {
      const line = json
        ? visibleJson(Object.assign(headerJson(header), { sha256 }))
        : (hashes ? `${sha256 ?? NO_HASH}  ` : '') + visibleText(describe(header));
      return job.out.add(line) ? job.out.flush() : undefined;
    },
  }).catch(explain(archive, { damage: 'add --salvage to list what can still be read' }));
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

/** The columns are those of `tar tvf`. */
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

/** Gives `2026-12-03 14:05`. A time that no calendar holds stays a number. */
function localMinute(seconds: number): string {
  const local = new Date(seconds * 1000 - new Date(seconds * 1000).getTimezoneOffset() * 60_000);
  if (Number.isNaN(local.getTime())) return String(seconds).padStart(16);
  return local.toISOString().slice(0, -8).replace('T', ' ');
}
