import { type ErrorCode, isDamage } from '../../shared/failure.js';
import { TarsierError } from '../engine/base/index.js';
import { withName } from '../engine/read/index.js';

/** Says what to do about each kind of error, as the end of its sentence. */
export type Hints = Partial<Record<ErrorCode | 'damage', string>>;

export const FORCE_HINT: Hints = { exists: 'add --force to replace it' };

const USUAL_HINTS: Hints = {
  'tag-needed': 'give its name to --tag',
  'password-needed': 'run this in a terminal to be asked for it, or set TARSIER_PASSWORD',
};

/**
 * Words an error as the terminal tells it: with the name of the `archive` being read, and a hint.
 */
export function explained(
  error: TarsierError,
  archive: string | undefined,
  hints: Hints,
): TarsierError {
  const hint = isDamage(error) ? hints.damage : (hints[error.code] ?? USUAL_HINTS[error.code]);
  const named = archive === undefined ? error : withName(error, archive === '-' ? '' : archive);
  if (hint === undefined) return named;
  return new TarsierError(error.code, `${named.message.replace(/\.$/, '')}; ${hint}.`, error);
}

/** Gives a handler for `.catch` that throws what it is given, explained. */
export function explain(archive: string | undefined, hints: Hints = {}): (error: unknown) => never {
  return (error) => {
    throw error instanceof TarsierError ? explained(error, archive, hints) : error;
  };
}
