import { type ErrorCode, isDamage } from '../../shared/failure.js';
import { quoted } from '../../shared/visible-text.js';
import { TarsierError } from '../engine/base/index.js';

/** What to do about each kind of error, as the end of its sentence. */
export type Hints = Partial<Record<ErrorCode | 'damage', string>>;

export const FORCE_HINT: Hints = { exists: 'add --force to replace it' };

/** The engine's words for these speak of "the archive", and leave its name to the front. */
const ABOUT_CONTENT: readonly ErrorCode[] = ['not-tar', 'limit', 'unsupported'];

/** The error as the terminal tells it: with the name of the `archive` being read, and a hint. */
export function explained(
  error: TarsierError,
  archive: string | undefined,
  hints: Hints,
): TarsierError {
  const hint = isDamage(error) ? hints.damage : hints[error.code];
  let message =
    hint === undefined ? error.message : `${error.message.replace(/\.$/, '')}; ${hint}.`;
  if (archive !== undefined && (isDamage(error) || ABOUT_CONTENT.includes(error.code))) {
    message = `${archive === '-' ? 'standard input' : quoted(archive)}: ${message}`;
  }
  return new TarsierError(error.code, message, error);
}

/** For `.catch`: throws what it is given, explained. */
export function explain(archive: string | undefined, hints: Hints = {}): (error: unknown) => never {
  return (error) => {
    throw error instanceof TarsierError ? explained(error, archive, hints) : error;
  };
}
