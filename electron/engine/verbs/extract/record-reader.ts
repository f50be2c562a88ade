// Finds and reads rollback records of every released version.
import path from 'node:path';
import { type ByteString, fromText } from '../../base/byte-string.js';
import { systemCode } from '../../base/error.js';
import { fs, realPath, toDiskPath } from '../../io/disk.js';
import { isSameItem } from '../../io/file-identity.js';
import { SYSTEM } from '../../io/platform.js';
import { unspelled } from '../../model/name.js';
import {
  bootTime,
  RECORD_VERSION,
  type RecordHead,
  type RecordLine,
  recordPath,
  recordsFolder,
} from './record.js';

export interface RecordedFile {
  readonly path: ByteString;
  readonly size: number;
  readonly seconds: number;
  isSettled: boolean;
  /** A file that is written piece by piece was about to have this length. */
  fillingTo?: number;
}

/** Holds what a record says. A path may have been planned more than once. */
export interface Recorded {
  readonly file: string;
  readonly head: RecordHead;
  /** The record was last written to at this time, in milliseconds since 1970. */
  readonly writtenAt: number;
  readonly folders: Set<string>;
  /** Each is a path, a NUL and a target. */
  readonly symlinks: Set<string>;
  readonly specials: Set<string>;
  readonly probes: Set<string>;
  readonly files: Map<string, RecordedFile[]>;
  /** These batches were being written at the end. The files of each were written in order. */
  readonly unsettled: RecordedFile[][];
  /** The disk did not let times be set. */
  isUntimed: boolean;
  isStopped: boolean;
}

/** Version 1 gave each file a line, and so did not say which were written together. */
type OldLine = readonly ['file', path: ByteString, size: number, seconds: number];

/**
 * What stands on disk is the last of a path's plans, or one just before it that was not replaced.
 */
const PLANS_KEPT = 16;

/** A kill, or a full disk, can tear a line. Whatever that line announced was never made. */
function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function headOf(line: string): RecordHead | undefined {
  const value = parseLine(line);
  if (typeof value !== 'object' || value === null || !('version' in value && 'folder' in value))
    return undefined;
  const head = value as RecordHead;
  if (head.version !== 1) return head;
  // Version 1 gave these as text.
  const firstMade = head.firstMade === null ? null : fromText(head.firstMade);
  return { ...head, folder: fromText(head.folder), firstMade };
}

/** Gives undefined for a missing or empty record. One of a later version has only its head read. */
function readRecord(file: string): Recorded | undefined {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (stats?.isFile() !== true) return undefined;
  const [first = '', ...rest] = fs.readFileSync(file, 'utf8').split('\n');
  const head = headOf(first);
  if (head === undefined) return undefined;
  const record: Recorded = {
    file,
    head,
    writtenAt: stats.mtimeMs,
    folders: new Set(),
    symlinks: new Set(),
    specials: new Set(),
    probes: new Set(),
    files: new Map(),
    unsettled: [],
    isUntimed: false,
    isStopped: false,
  };
  if (head.version <= RECORD_VERSION) readLines(record, rest);
  return record;
}

function readLines(record: Recorded, lines: readonly string[]): void {
  const inOrder: RecordedFile[] = [];
  const batches: RecordedFile[][] = [];
  const plan = (path: ByteString, size: number, seconds: number): RecordedFile => {
    const planned = { path, size, seconds, isSettled: false };
    inOrder.push(planned);
    record.files.set(path, [...(record.files.get(path) ?? []), planned].slice(-PLANS_KEPT));
    return planned;
  };
  for (const text of lines) {
    const line = parseLine(text) as RecordLine | OldLine | undefined;
    if (line?.[0] === 'folder') record.folders.add(line[1]);
    else if (line?.[0] === 'symlink') record.symlinks.add(`${line[1]}\0${line[2]}`);
    else if (line?.[0] === 'special') record.specials.add(line[1]);
    else if (line?.[0] === 'probe') record.probes.add(line[1]);
    else if (line?.[0] === 'untimed') record.isUntimed = true;
    else if (line?.[0] === 'stopped') record.isStopped = true;
    else if (line?.[0] === 'file') batches.push([plan(line[1], line[2], line[3])]);
    else if (line?.[0] === 'files') batches.push(line[1].map((file) => plan(...file)));
    else if (line?.[0] === 'filling') {
      const last = inOrder.at(-1);
      if (last !== undefined) last.fillingTo = line[1];
    } else if (line?.[0] === 'settled') {
      for (const settled of inOrder.slice(line[1], line[1] + line[2])) settled.isSettled = true;
    }
  }
  for (const batch of batches) if (batch[0]?.isSettled === false) record.unsettled.push(batch);
}

export function* allRecords(): Generator<Recorded> {
  for (const name of fs.existsSync(recordsFolder()) ? fs.readdirSync(recordsFolder()) : []) {
    const record = readRecord(path.join(recordsFolder(), name));
    if (record !== undefined) yield record;
  }
}

/**
 * Gives the real path of a folder. One that is not UTF-8 may be spelled as in a message: `caf\xe9`.
 */
export function folderCalled(given: string): ByteString {
  const typed = fromText(given);
  const spelled = unspelled(typed);
  const isSpelled = !fs.existsSync(given) && fs.existsSync(toDiskPath(spelled));
  return realPath(isSpelled ? spelled : typed);
}

/**
 * A folder can have several real paths: in another case on Windows and macOS, or by a second mount.
 */
export function recordOf(folder: ByteString): Recorded | undefined {
  const filed = readRecord(recordPath(folder));
  if (filed !== undefined) return filed;
  for (const record of allRecords()) {
    const recorded = record.head.folder;
    if (fs.existsSync(toDiskPath(recorded)) && isSameItem(recorded, folder)) return record;
  }
  return undefined;
}

/** Says whether the process that writes the record is still at it. */
export function isRunning({ head, isStopped }: Recorded): boolean {
  // After a restart the same number is another process.
  if (isStopped || Math.abs(head.bootedAt - bootTime()) > 60_000) return false;
  try {
    process.kill(head.pid, 0);
    // A killed process keeps its number until its parent has heard of it.
    return (
      !SYSTEM.hasProcFolder || !/\) Z /.test(fs.readFileSync(`/proc/${head.pid}/stat`, 'utf8'))
    );
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return false;
  }
}
