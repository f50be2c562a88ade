import type { ByteSource } from '../base/byte-stream.js';
import type { DecodeEvents, StreamFact } from './codec.js';

/** Marks a place where decompression can start. */
export interface SeekPoint {
  /** The point lies at this offset in the compressed file. */
  readonly input: number;
  /** The point lies at this offset in the uncompressed data. */
  readonly output: number;
  /** Holds what the format needs to go on from here. */
  readonly state: Uint8Array;
}

/** Salvage passed over the compressed bytes from `start` up to `end`. */
export interface LostRange {
  readonly start: number;
  readonly end: number;
}

/** Stands for a decoder at work, on this thread or another. */
export interface Decoding {
  readonly events: DecodeEvents;
  /** Says how far into its input the decoder has come. */
  position(): number;
  /** Releases the input. */
  close(): Promise<void>;
}

export interface Listening {
  readonly seekPoints?: boolean | undefined;
  readonly salvage?: ((lost: LostRange) => void) | undefined;
}

/** Gives the gap to the next point worth keeping. It widens, so that their number stays small. */
function pointSpacing(output: number): number {
  return Math.max(512 * 1024, output / 4096);
}

/** Offers one layer's output as a source, with what the decoder noticed on the way. */
export class DecodedSource implements ByteSource {
  readonly seekPoints: SeekPoint[] = [];
  trailingBytes = 0;
  private output = 0;
  private nextPointAt = pointSpacing(0);
  /** A loss is held back until output resumes, so that failed attempts in a row make one range. */
  private lost: LostRange | undefined;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly decoding: Decoding,
    private readonly listening: Listening,
  ) {}

  get position(): number {
    return this.decoding.position();
  }

  async read(): Promise<Buffer | undefined> {
    // A generator that has thrown says that it is done, which would pass for a sound end.
    if (this.failure !== undefined) throw this.failure.error;
    try {
      for (;;) {
        const step = await this.decoding.events.next();
        if (step.done === true) return undefined;
        if (Buffer.isBuffer(step.value)) {
          this.output += step.value.length;
          return step.value;
        }
        this.note(step.value);
      }
    } catch (error) {
      this.failure = { error };
      throw error;
    } finally {
      if (this.lost !== undefined) this.listening.salvage?.(this.lost);
      this.lost = undefined;
    }
  }

  async close(): Promise<void> {
    await this.decoding.events.return();
    await this.decoding.close();
  }

  private note(notice: StreamFact): void {
    switch (notice.type) {
      case 'seek-point':
        if (this.listening.seekPoints !== true || this.output < this.nextPointAt) return;
        this.seekPoints.push({ input: notice.input, output: this.output, state: notice.state });
        this.nextPointAt = this.output + pointSpacing(this.output);
        return;
      case 'lost':
        this.lost = { start: this.lost?.start ?? notice.start, end: notice.end };
        // What follows a gap cannot be reached from a point before it.
        this.nextPointAt = 0;
        return;
      case 'junk':
        this.trailingBytes = notice.length;
        return;
      case 'trailer':
        throw new Error('a checksum was left unverified');
    }
  }
}
