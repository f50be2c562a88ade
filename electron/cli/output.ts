import { type ByteSink, diskError, systemCode, TarsierError } from '../engine/base/index.js';

const BATCH_LENGTH = 64 * 1024;

/**
 * Writes to standard output. Lines are gathered, since a call for each would take longer than
 * finding it.
 */
export class Output implements ByteSink {
  private text = '';

  /** `beforeWrite` clears whatever else is on the terminal's last line. */
  constructor(private readonly beforeWrite: () => void) {}

  /** Adds a line, and says whether it is time to `flush`. */
  add(line: string): boolean {
    this.text += `${line}\n`;
    return this.text.length >= BATCH_LENGTH;
  }

  async line(line: string): Promise<void> {
    if (this.add(line)) await this.flush();
  }

  async flush(): Promise<void> {
    const { text } = this;
    this.text = '';
    if (text !== '') await this.send(text);
  }

  async write(chunk: Uint8Array): Promise<void> {
    await this.flush();
    await this.send(chunk);
  }

  end(): Promise<void> {
    return this.flush();
  }

  abort(): Promise<void> {
    return Promise.resolve();
  }

  private send(data: string | Uint8Array): Promise<void> {
    this.beforeWrite();
    return new Promise((resolve, reject) => {
      // A failed write is also an event, which would end the process if nobody listened.
      const fail = (error: Error): void => reject(diskError(error, 'write the output'));
      process.stdout.once('error', fail).write(data, (error) => {
        if (error) {
          fail(error);
        } else {
          process.stdout.off('error', fail);
          resolve();
        }
      });
    });
  }
}

/**
 * This handler for `.catch` throws, unless the reader of the output has only had enough, as `head`
 * does.
 */
export function unlessClosedPipe(error: unknown): undefined {
  if (error instanceof TarsierError && systemCode(error.cause) === 'EPIPE') return undefined;
  throw error;
}

/** Writes the help or the version, whose reader may have had enough as well. */
export function writeHelp(text: string): void {
  const fail = (error: Error): undefined => unlessClosedPipe(diskError(error, 'write the output'));
  process.stdout.once('error', fail).write(text);
}
