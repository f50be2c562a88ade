// Asks for the archive's password when a call turns out to need it. The page only hands the answer
// to the archive's worker, and keeps nothing of it.
import { create } from 'zustand';
import type { Failure } from '../../shared/failure.js';

export interface PasswordQuestion {
  readonly failure: Failure;
  readonly answer: (password: string | undefined) => void;
}

interface PasswordStore {
  readonly question: PasswordQuestion | undefined;
  /** After a Cancel, merely looking at an entry does not ask again. */
  readonly isDeclined: boolean;
  /** What could not be shown for want of a password is tried again when this changes. */
  readonly revision: number;
}

export const usePassword = create<PasswordStore>(() => ({
  question: undefined,
  isDeclined: false,
  revision: 0,
}));

let asking: Promise<boolean> | undefined;

/** Resolves to whether a password was given. Calls that fail together share one question. */
export function askPassword(
  failure: Failure,
  handOver: (password: string) => Promise<unknown>,
): Promise<boolean> {
  const ask = async (): Promise<boolean> => {
    const password = await new Promise<string | undefined>((answer) => {
      usePassword.setState({ question: { failure, answer } });
    });
    usePassword.setState({ question: undefined, isDeclined: password === undefined });
    if (password !== undefined) await handOver(password);
    return password !== undefined;
  };
  return (asking ??= ask().finally(() => (asking = undefined)));
}

/** Has all that is locked tried again, which asks for the password if it is still needed. */
export function retryLocked(): void {
  usePassword.setState(({ revision }) => ({ isDeclined: false, revision: revision + 1 }));
}
