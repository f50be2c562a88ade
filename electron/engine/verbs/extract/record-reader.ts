import type { Stats } from 'node:fs';
import { systemCode } from '../../base/error.js';
import { fs } from '../../io/disk.js';
import { bootTime, RECORD_VERSION, type RecordHead, type RecordLine } from './record.js';

interface RecordedFile {
  readonly size: number;
  readonly seconds: number;
  isSettled: boolean;
}

/** What a record says. A path may have been planned more than once. */
export interface Recorded {
  readonly head: RecordHead;
  readonly folders: ReadonlySet<string>;
  /** Path, a NUL, and target. */
  readonly symlinks: ReadonlySet<string>;
  readonly files: ReadonlyMap<string, readonly RecordedFile[]>;
  readonly isStopped: boolean;
}

/** A kill, or a full disk, can tear a line. Whatever that line announced was never made. */
function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function isHead(value: unknown): value is RecordHead {
  return typeof value === 'object' && value !== null && 'version' in value && 'folder' in value;
}

/** Undefined for a missing or empty record. One of a later version has only its head read. */
export function readRecord(file: string): Recorded | undefined {
  if (!fs.existsSync(file)) return undefined;
  const [first = '', ...rest] = fs.readFileSync(file, 'utf8').split('\n');
  const head = parseLine(first);
  if (!isHead(head)) return undefined;

  const folders = new Set<string>();
  const symlinks = new Set<string>();
  const files = new Map<string, RecordedFile[]>();
  const inOrder: RecordedFile[] = [];
  let isStopped = false;
  for (const text of head.version === RECORD_VERSION ? rest : []) {
    const line = parseLine(text) as RecordLine | undefined;
    if (line?.[0] === 'folder') folders.add(line[1]);
    else if (line?.[0] === 'symlink') symlinks.add(`${line[1]}\0${line[2]}`);
    else if (line?.[0] === 'stopped') isStopped = true;
    else if (line?.[0] === 'settled') {
      for (const settled of inOrder.slice(line[1], line[1] + line[2])) settled.isSettled = true;
    } else if (line?.[0] === 'file') {
      const planned = { size: line[2], seconds: line[3], isSettled: false };
      inOrder.push(planned);
      files.set(line[1], [...(files.get(line[1]) ?? []).slice(-15), planned]);
    }
  }
  return { head, folders, symlinks, files, isStopped };
}

const YEAR_1980 = Date.UTC(1980, 0, 2) / 1000;
const YEAR_2038 = 2 ** 31 - 1;

/** Whether a file is as it was written, allowing for file systems that round or clamp times. */
export function isAsWritten({ size, seconds }: RecordedFile, stats: Stats): boolean {
  const actual = stats.mtimeMs / 1000;
  const difference = Math.abs(actual - seconds);
  const isRounded = Number.isInteger(actual)
    ? difference < 1 || (actual % 2 === 0 && difference < 2)
    : difference < 0.01 && actual <= seconds + 1e-5;
  const isClamped =
    (seconds < actual && actual <= YEAR_1980) || (seconds > actual && actual >= YEAR_2038);
  return stats.size === size && (isRounded || isClamped);
}

/** Whether the process that writes the record is still at it. */
export function isRunning({ head, isStopped }: Recorded): boolean {
  // After a restart the same number is another process.
  if (isStopped || Math.abs(head.bootedAt - bootTime()) > 60_000) return false;
  try {
    process.kill(head.pid, 0);
    // A killed process keeps its number until its parent has heard of it.
    return (
      process.platform !== 'linux' ||
      !/\) Z /.test(fs.readFileSync(`/proc/${head.pid}/stat`, 'utf8'))
    );
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return false;
  }
}
