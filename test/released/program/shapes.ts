// Each released field is read as the type that it was released with. Messages may be reworded.
import { createHash } from 'node:crypto';
import {
  type EntryInfo,
  type EntryType,
  type ErrorCode,
  type Finding,
  type Notice,
  type Progress,
  type TarFormat,
  TarsierError,
} from 'tarsier';

export const ENTRY_TYPES: EntryType[] = [
  'file',
  'directory',
  'symlink',
  'hardlink',
  'character-device',
  'block-device',
  'fifo',
  'other',
];

export const TAR_FORMATS: TarFormat[] = ['v7', 'ustar', 'pax', 'gnu', 'star'];

export const ERROR_CODES: ErrorCode[] = [
  'not-tar',
  'truncated',
  'bad-checksum',
  'bad-header',
  'bad-compression',
  'unsupported',
  'limit',
  'cannot-encode',
  'unsafe-entry',
  'stale-content',
  'not-found',
  'exists',
  'changed',
  'invalid-argument',
  'io',
  'cancelled',
  'internal',
];

export const sha256 = (bytes: Uint8Array): string =>
  createHash('sha256').update(bytes).digest('hex');

export function fieldsOf(entry: EntryInfo): object {
  const { mode, uid, gid, size, mtime, mtimeNanos, deviceMajor, deviceMinor } = entry;
  const numbers: number[] = [mode, uid, gid, size, mtime, mtimeNanos, deviceMajor, deviceMinor];
  const texts: string[] = [entry.path, entry.linkTarget, entry.uname, entry.gname];
  const bytes: Buffer[] = [entry.pathBytes, entry.linkTargetBytes];
  const records: Readonly<Record<string, string>>[] = [entry.pax, entry.globalPax];
  const extents: readonly { offset: number; length: number }[] | undefined = entry.sparse;
  const offsets: (number | undefined)[] = [
    entry.headerOffset,
    entry.contentOffset,
    entry.endOffset,
  ];
  const format: TarFormat | undefined = entry.format;
  const type: EntryType = entry.type;
  const hex = bytes.map((name) => name.toString('hex'));
  return { type, format, texts, hex, numbers, offsets, records, extents };
}

export function findingOf(finding: Finding): string {
  const severity: 'error' | 'warning' | 'note' = finding.severity;
  const texts: string[] = [finding.check, finding.code, finding.path];
  const index: number | undefined = finding.entryIndex;
  const advice: string | undefined = finding.advice;
  return [severity, ...texts, index, typeof finding.message.trim(), typeof advice].join(' ');
}

export function noticeOf(notice: Notice): string {
  const kind: 'skipped' | 'renamed' | 'lost' | 'note' = notice.kind;
  const texts: (string | undefined)[] = [notice.path.trim(), notice.newPath];
  const range: (number | undefined)[] = [notice.start, notice.end];
  return [kind, ...texts, ...range, typeof notice.message.trim()].join(' ');
}

export function onProgress({ done, total = Infinity, bytes, entries }: Progress): void {
  const counts: number[] = [done, total, bytes, entries];
  if (!counts.every((count) => count >= 0)) throw new Error('A count of progress is missing.');
}

/** The code and the offset of the error that `work` fails with. */
export async function failureOf(work: () => Promise<unknown>): Promise<string> {
  try {
    await work();
    return 'no error';
  } catch (error) {
    if (!(error instanceof TarsierError)) throw error;
    const code: ErrorCode = error.code;
    const offset: number | undefined = error.offset;
    return [error.name, code, offset].join(' ').trim();
  }
}

export async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const gathered: Item[] = [];
  for await (const item of items) gathered.push(item);
  return gathered;
}
