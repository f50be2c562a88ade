import { createInterface } from 'node:readline';
import type { Writable } from 'node:stream';
import { type ByteSource, iterableSource } from '../../base/byte-stream.js';
import { awaitedLater } from '../../compression/lanes.js';
import { failureOf, isHarmless, plainWords, type Running, startBsdtar, stop } from './program.js';

const KEPT_COMPLAINTS = 100;

/**
 * Gives what bsdtar writes when it copies an archive into another format. It ends only if bsdtar
 * has succeeded.
 */
export class Rewritten implements ByteSource {
  /** Holds what bsdtar has said, though it may not have failed for it. */
  readonly complaints: string[] = [];
  /** An archive that comes through a pipe has this many bytes before its last zeros. */
  inputBytes = 0;

  private readonly output: ByteSource;
  private readonly feeding: Promise<void> | undefined;
  private hasEnded = false;
  private isClosed = false;

  private constructor(
    private readonly label: string,
    private readonly running: Running,
    private readonly piped: ByteSource | undefined,
  ) {
    const { stdin, stdout, stderr } = running.child;
    this.output = iterableSource(stdout ?? []);
    this.feeding = piped && stdin ? awaitedLater(this.feed(piped, stdin)) : undefined;
    if (stderr === null) return;
    createInterface(stderr).on('line', (line) => {
      if (!isHarmless(line) && this.complaints.length < KEPT_COMPLAINTS)
        this.complaints.push(plainWords(line));
    });
  }

  /** `input` is an open file, or bytes to pipe in, which are closed with the result. */
  static async start(
    label: string,
    format: 'pax' | 'newc',
    input: number | ByteSource,
  ): Promise<Rewritten> {
    const piped = typeof input === 'number' ? undefined : input;
    // Without -P it would make unsafe names look harmless, and the checks would never see them.
    const options = ['-P', `--format=${format}`, '-cf', '-', '@-'];
    try {
      const running = await startBsdtar(label, options, [
        typeof input === 'number' ? input : 'pipe',
        'pipe',
      ]);
      return new Rewritten(label, running, piped);
    } catch (error) {
      await piped?.close();
      throw error;
    }
  }

  /** A failure is thrown once. After it, there is nothing more to read. */
  async read(): Promise<Buffer | undefined> {
    if (this.hasEnded) return undefined;
    const chunk = await this.output.read();
    if (chunk !== undefined) return chunk;
    this.hasEnded = true;
    await this.running.closed;
    // Input that has failed looks cut off to bsdtar, which is not the cause.
    await this.feeding;
    const failure = failureOf(this.label, this.running, this.complaints.splice(0).at(-1) ?? '');
    if (failure !== undefined) throw failure;
    return undefined;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.hasEnded = true;
    await stop(this.running);
    await Promise.allSettled([this.feeding]);
    await this.piped?.close();
  }

  /** Reads on after bsdtar has had enough, since a compression is verified only at its end. */
  private async feed(bytes: ByteSource, stdin: Writable): Promise<void> {
    stdin.on('error', () => stdin.destroy());
    try {
      for (
        let chunk, position = 0;
        !this.isClosed && (chunk = await bytes.read());
        position += chunk.length
      ) {
        const last = chunk.findLastIndex((byte) => byte !== 0);
        if (last >= 0) this.inputBytes = position + last + 1;
        const lent = chunk;
        await new Promise((resolve) =>
          stdin.destroyed ? setImmediate(resolve) : stdin.write(lent, resolve),
        );
      }
    } finally {
      stdin.end();
    }
  }
}
