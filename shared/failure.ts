export type ErrorCode =
  /** The input is something else: a PDF, a web page, an empty file. */
  | 'not-tar'
  | 'truncated'
  | 'bad-checksum'
  /** A header, pax record or sparse map passes its checksum and still makes no sense. */
  | 'bad-header'
  /** The compressed stream is corrupt, or its CRC does not match. */
  | 'bad-compression'
  /** The format needs a program which is not installed, or cannot be written. */
  | 'unsupported'
  /** Content is encrypted, and no password was given. */
  | 'password-needed'
  | 'wrong-password'
  /** The file holds several container images, and no tag says which to read. */
  | 'tag-needed'
  | 'limit'
  /** The tar format that was asked for cannot hold an entry. */
  | 'cannot-encode'
  /** A check found an error in an entry. */
  | 'unsafe-entry'
  /** An entry's content was asked for after the next entry was. */
  | 'stale-content'
  | 'not-found'
  /** The output exists, or the destination is not empty. */
  | 'exists'
  /** A file changed while it was being read. */
  | 'changed'
  | 'invalid-argument'
  /** The operating system refused: no permission, a full disk. */
  | 'io'
  | 'cancelled'
  /** Tarsier itself is at fault, or a thread died. */
  | 'internal';

/** Holds an error as plain data, which can cross between threads and processes. */
export interface Failure {
  readonly code: ErrorCode;
  /** The message is one plain sentence with the cause. */
  readonly message: string;
  /**
   * The fault lies here in the tar stream, or in the compressed file if the compression is at
   * fault.
   */
  readonly offset?: number | undefined;
}

export const CANCELLED: Failure = { code: 'cancelled', message: 'The job was cancelled.' };

const DAMAGE: readonly ErrorCode[] = ['truncated', 'bad-checksum', 'bad-header', 'bad-compression'];

/** Says whether the archive itself is broken, so that salvage is worth offering. */
export function isDamage(failure: Failure): boolean {
  return DAMAGE.includes(failure.code);
}

/** Says whether a password, or another one, may let the job succeed. */
export function needsPassword({ code }: Failure): boolean {
  return code === 'password-needed' || code === 'wrong-password';
}
