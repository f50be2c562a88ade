import type { ArchiveSource, ReadSettings } from '../../shared/archive-source.js';
import type { Notice } from '../../shared/notice.js';
import type { Progress } from '../../shared/progress.js';
import { quoted, visibleText } from '../../shared/visible-text.js';
import { cancellation, TarsierError, toFailure } from '../engine/base/index.js';
import { type ArchiveInput, sourceOf, type SourceOptions } from '../engine/read/index.js';
import { EXIT, type ExitStatus } from './exit-status.js';
import { explain } from './hints.js';
import { Output, unlessClosedPipe } from './output.js';
import { ProgressLine } from './progress-line.js';

/**
 * An action is what a command does with its arguments and flags. One that gives no status has
 * succeeded.
 */
export type Action<Args extends unknown[]> = (
  job: Job,
  ...args: Args
) => Promise<ExitStatus | undefined>;

export const STOP_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

const PASSWORD_TRIES = 3;

/** Links a running command to the terminal. */
export class Job {
  readonly out = new Output(() => this.progress.clear());
  /** Says whether anything differs, or was skipped, renamed or lost. */
  deservesLook = false;
  /** Says whether standard output is an archive, of which a part is worth nothing. */
  deliversArchive = false;

  private readonly progress = new ProgressLine();
  private readonly stop = new AbortController();

  /** These are spread into the options of every verb. */
  readonly options = {
    signal: this.stop.signal,
    onProgress: (progress: Progress): void => this.progress.show(progress),
    onNotice: ({ kind, path, message }: Notice): void => {
      this.deservesLook ||= kind !== 'note';
      this.say(`${kind}: ${path === '' ? '' : `${path}: `}${message}`);
    },
  };

  /** Writes a line to standard error. */
  say(text: string): void {
    this.progress.clear();
    // Work must not end half-way because nobody reads the notices any more.
    if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => undefined);
    process.stderr.write(`${visibleText(text)}\n`);
  }

  /** Gives the archive that an argument names, to be read as the flags say. */
  source(argument: string, settings: SourceOptions): ArchiveSource {
    try {
      return sourceOf(this.input(argument), { ...settings, password: this.password(argument) });
    } catch (error) {
      return explain(argument)(error);
    }
  }

  /** Gives the password from the environment, or else a way to ask for it, if somebody is there. */
  password(argument: string): ReadSettings['password'] {
    const given = process.env.TARSIER_PASSWORD;
    if (given !== undefined && given !== '') return given;
    if (!process.stderr.isTTY) return undefined;
    // A job may read its archive more than once, and asks only the first time.
    let answer: string | undefined;
    return async (failures, path) => {
      if (failures === 0 && answer !== undefined) return answer;
      if (failures === PASSWORD_TRIES) return undefined;
      await this.close();
      const { askPassword } = await import('./password-prompt.js');
      const name = argument === '-' ? 'standard input' : quoted(argument);
      const question =
        failures === 0
          ? `Password for ${name}: `
          : `Wrong password for ${quoted(path)}. Try again: `;
      return (answer = await askPassword(question, this.stop.signal));
    };
  }

  input(argument: string): ArchiveInput {
    if (argument !== '-') return argument;
    if (process.stdin.isTTY) {
      const message = 'An archive cannot be read from a terminal; pipe one in, or name a file.';
      throw new TarsierError('invalid-argument', message);
    }
    return this.standardInput();
  }

  standardInput(): NodeJS.ReadStream {
    // A job that is waiting for input would not see that it was cancelled.
    this.stop.signal.addEventListener('abort', () => {
      process.stdin.destroy(cancellation());
    });
    return process.stdin;
  }

  /** Gives standard output as the place for an archive. */
  archiveOutput(): Output {
    this.deliversArchive = true;
    if (!process.stdout.isTTY) return this.out;
    const message = 'An archive cannot be written to a terminal; redirect it, or name a file.';
    throw new TarsierError('invalid-argument', message);
  }

  /** Lets a command tidy up: Ctrl-C cancels it, and only a second one ends the process. */
  cancelOnSignals(): void {
    for (const signal of STOP_SIGNALS) process.once(signal, () => this.stop.abort());
  }

  async close(): Promise<void> {
    this.progress.clear();
    await this.out.flush().catch(unlessClosedPipe);
  }
}

/** Runs a command, and turns whatever it throws into one sentence. */
export async function runAction(action: Action<[]>): Promise<ExitStatus> {
  const job = new Job();
  try {
    const status = await action(job)
      .catch((error: unknown) => {
        unlessClosedPipe(error);
        return job.deliversArchive ? EXIT.failed : undefined;
      })
      .finally(() => job.close());
    return status ?? (job.deservesLook ? EXIT.look : EXIT.done);
  } catch (error) {
    job.say(`tarsier: ${toFailure(error).message}`);
    return EXIT.failed;
  }
}
