// This file says what differs between operating systems, and the rest of the engine asks for a fact
// by its name here. Only the rules for names are elsewhere, in model/path.ts, since a check can
// apply those of another system. What differs between disks is found out in disk-traits.ts.
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCode } from '../base/error.js';

const isWindows = process.platform === 'win32';
const isMac = process.platform === 'darwin';
const isLinux = process.platform === 'linux';

export const SYSTEM = {
  /** Names are Unicode text, and not bytes. */
  hasTextNames: isWindows,
  /** Windows must be told whether a symlink points to a folder. */
  hasTypedSymlinks: isWindows,
  hasDriveLetters: isWindows,
  /** A file has Unix permissions. */
  hasModes: !isWindows,
  /** The people who use the machine are in a directory service, and not in /etc/passwd. */
  hasDirectoryService: isMac,
  /** A line of text ends in a carriage return and a line feed. */
  hasTwoByteLineEnds: isWindows,
  hasPosixShell: !isWindows,
  /** On Windows the shell hands `*.txt` on as it is, and no name can hold a `*` or a `?`. */
  leavesWildcardsToPrograms: isWindows,
  hasPosixAcls: isLinux,
  /** Processes are described under /proc. */
  hasProcFolder: isLinux,
  /** There is a folder for what a program must remember, apart from its data and its logs. */
  hasStateFolder: isLinux,
  /** Node gives a file's time modulo 2³² seconds, so one before 1970 reads as one after 2038. */
  wrapsTimes: isWindows,
  /** Says where a file carries the mark which says that it was downloaded. */
  downloadMark: isWindows ? 'stream' : isMac ? 'xattr' : undefined,
  /** Says whose constants and structures the system calls take, where they can be made. */
  cLibrary: isMac ? 'bsd' : isLinux ? 'linux' : undefined,
  /**
   * Package managers put programs in these folders. An app that the Finder starts has none on its
   * path.
   */
  programFolders: isMac ? ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin'] : [],
  /** A program opens its terminal by this name. */
  terminal: isWindows ? 'CONIN$' : '/dev/tty',
  /** A pointer, and a `long`, take this many bytes. */
  wordBytes: process.arch === 'arm' || process.arch === 'ia32' ? 4 : 8,
} as const;

const IN_USE = new Set<string | undefined>(['EPERM', 'EACCES', 'EBUSY']);
const IN_USE_WAITS = isWindows ? 50 : 0;
const IN_USE_WAIT_MS = 100;

/**
 * Runs a rename or a removal. Windows refuses those while the file, or one in the folder, is open,
 * as it is for a moment to a virus scanner or a preview. So there it is tried for five seconds.
 */
export async function whenNotInUse<Result>(action: () => Result): Promise<Result> {
  for (let waitsLeft = IN_USE_WAITS; ; waitsLeft--) {
    try {
      return action();
    } catch (error) {
      if (waitsLeft === 0 || !IN_USE.has(systemCode(error))) throw error;
      await sleep(IN_USE_WAIT_MS);
    }
  }
}
