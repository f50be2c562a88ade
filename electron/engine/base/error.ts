import { getSystemErrorMap } from 'node:util';
import { type ErrorCode, type Failure, isDamage } from '../../../shared/failure.js';

/** The engine throws only this error. Its message is a sentence fit to show to a user. */
export class TarsierError extends Error implements Failure {
  override readonly name = 'TarsierError';
  readonly code: ErrorCode;
  /**
   * The fault lies here in the tar stream, or in the compressed file if the compression is at
   * fault.
   */
  readonly offset: number | undefined;

  constructor(
    code: ErrorCode,
    message: string,
    details: { offset?: number | undefined; cause?: unknown } = {},
  ) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.offset = details.offset;
  }
}

/** Says whether something that was thrown says that the archive is broken. */
export function isDamageError(error: unknown): error is TarsierError {
  return error instanceof TarsierError && isDamage(error);
}

/**
 * Gives the code of an error from `node:fs`, such as `ENOENT`, or undefined for any other error.
 */
export function systemCode(error: unknown): string | undefined {
  const isSystemError = error instanceof Error && 'errno' in error && 'code' in error;
  return isSystemError && typeof error.code === 'string' ? error.code : undefined;
}

const PLAIN_CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for this file system',
  EIO: 'the disk reported an input/output error',
  EISDIR: 'it is a folder',
  ENAMETOOLONG: 'the name is too long for this file system',
  ENOENT: 'there is no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is not a folder',
  EPERM: 'the operation is not permitted',
  EROFS: 'the disk is read-only',
};

/** Says why something failed, as the end of a sentence: "the disk is full". */
export function causeOf(error: unknown): string {
  const code = systemCode(error);
  if (code === undefined) return error instanceof Error ? error.message : String(error);
  const known = [...getSystemErrorMap().values()].find(([name]) => name === code);
  return PLAIN_CAUSES[code] ?? known?.[1] ?? code;
}

/**
 * Words a refusal by the operating system. `action` completes "Cannot …", as in `read “a.tar”`.
 * An error that is already ours passes through.
 */
export function diskError(error: unknown, action: string): TarsierError {
  if (error instanceof TarsierError) return error;
  const code = systemCode(error) === 'ENOENT' ? 'not-found' : 'io';
  return new TarsierError(code, `Cannot ${action}: ${causeOf(error)}.`, { cause: error });
}

/** Turns anything that was thrown into data that a front can show. */
export function toFailure(error: unknown): Failure {
  if (error instanceof TarsierError) {
    return { code: error.code, message: error.message, offset: error.offset };
  }
  const code = systemCode(error) === undefined ? 'internal' : 'io';
  return { code, message: `Something unexpected went wrong: ${causeOf(error)}.` };
}

/** Says whether the system allowed an action. Any other error is thrown. */
export function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return false;
  }
}
