// This file says what a compression's codec must offer. The rest of this folder knows no more about
// a format.
import type { Fault } from './faults.js';
import type { InputWindow } from './input-window.js';
import type { BytePattern } from './magic.js';

export interface Decoder {
  /** Decodes to the end of the input. A fault is thrown only after all the output before it. */
  decode(input: InputWindow, context: DecodeContext): DecodeEvents;
  /** Checks what `decode` gives. It runs on the reader's thread, which may have time to spare. */
  verify?(events: DecodeEvents, settings: DecodeSettings): DecodeEvents;
}

export interface Codec extends Decoder {
  createEncoder(level: number): BlockEncoder | Promise<BlockEncoder>;
}

/** These are plain data, so that they can be handed to another thread. */
export interface DecodeSettings {
  /** Where the input starts inside a stream, this is the state of that seek point. */
  readonly resume: Uint8Array | undefined;
  /** Asks for the seek points that take work to find. The free ones are always reported. */
  readonly seekPoints: boolean;
  readonly salvage: boolean;
  /** Data whose window or dictionary is larger than this is refused. */
  readonly memoryLimit: number;
}

export interface DecodeContext extends DecodeSettings {
  readonly startsStream: BytePattern;
  /**
   * Gives `OUTPUT_BYTES` to decode into; ask again after yielding from it. On a helper thread this
   * is shared memory, which saves copying every byte.
   */
  readonly output: () => Buffer;
}

export const OUTPUT_BYTES = 1024 * 1024;

/** A buffer is output. It is never empty, and is lent until the next event. */
export type DecodeEvent = Buffer | StreamFact;

export type DecodeEvents = AsyncGenerator<DecodeEvent, void>;

/** A decoder reports these at the place in its output where they hold. */
export type StreamFact =
  | { readonly type: 'seek-point'; readonly input: number; readonly state: Uint8Array }
  | { readonly type: 'lost'; readonly start: number; readonly end: number }
  /** This tells `verify` what the stream stores about its content, at the offset `input`. */
  | { readonly type: 'trailer'; readonly input: number; readonly stored: Uint8Array }
  | { readonly type: 'junk'; readonly length: number };

/** Gives the seek point at the start of a stream, where a decoder needs to be told nothing. */
export function streamStart(input: number): StreamFact {
  return { type: 'seek-point', input, state: new Uint8Array(0) };
}

/** Compresses blocks of one size, several at a time. The cuts alone decide the output. */
export interface BlockEncoder {
  readonly blockBytes: number;
  /** It can work on this many blocks at once. */
  readonly lanes: number;
  readonly header?: Uint8Array;
  /**
   * Compresses one block. It is called in order, and at least once. `block` is shared memory, with
   * room after its first `length` bytes for the result to overwrite them. `tiny` says that no
   * thread is worth starting.
   */
  encode(block: Buffer, length: number, tiny: boolean): Promise<Uint8Array>;
  /** Gives the bytes that end the output. It is called once every block is done. */
  trailer?(): Uint8Array;
  close?(): Promise<void>;
}

export interface BlockJob {
  /** This is shared memory. The input is its first `length` bytes, and the output replaces them. */
  readonly block: Uint8Array;
  readonly length: number;
  /** Says that the job carries on from the codec's previous one. */
  readonly continues?: boolean;
}

export interface BlockResult {
  /** The output is this long. With a fault, only the good output before it counts. */
  readonly length: number;
  readonly fault?: Fault | undefined;
  /** With a fault, this much input had not been looked at. */
  readonly unread?: number;
}

/** Compresses or decompresses one block at a time, on whichever thread made it. */
export type BlockCodec = (job: BlockJob) => BlockResult;

/** Describes a program on the system that decodes a format. */
export interface Program {
  /** Each filters standard input. The first that is installed is used. */
  readonly commands: readonly [string, ...string[]];
  /** Reads, from the first `MAGIC_BYTES` of the data, how much memory the program will want. */
  readonly memoryNeeded?: (head: Buffer) => number;
}
