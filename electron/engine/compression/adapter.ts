import type { InputWindow } from './input-window.js';

/** All that the rest of this folder knows about a format. */
export interface Adapter {
  /** Decodes to the end of the input. A fault is thrown only after all the output before it. */
  decode(input: InputWindow, context: DecodeContext): DecodeEvents;
  /** Checks what `decode` gives. It runs on the reader's thread, which may have time to spare. */
  verify?(events: DecodeEvents, settings: DecodeSettings): DecodeEvents;
  createEncoder(level: number): BlockEncoder;
}

/** How to decode, as plain data that can be handed to another thread. */
export interface DecodeSettings {
  /** The state of the seek point at which the input starts, if that is inside a stream. */
  readonly resume: Uint8Array | undefined;
  /** Whether to look for seek points that take work to find. Free ones are always reported. */
  readonly seekPoints: boolean;
  readonly salvage: boolean;
}

export interface DecodeContext extends DecodeSettings {
  /**
   * `OUTPUT_BYTES` to decode into; ask again after yielding from it. On a helper thread this is
   * shared memory, which saves copying every byte.
   */
  output(): Buffer;
}

export const OUTPUT_BYTES = 1024 * 1024;

/** Output, lent until the next event and never empty, or something that holds at this place. */
export type DecodeEvent = Buffer | Marker;

export type DecodeEvents = AsyncGenerator<DecodeEvent, void>;

export type Marker =
  | { readonly type: 'seek-point'; readonly input: number; readonly state: Uint8Array }
  | { readonly type: 'lost'; readonly start: number; readonly end: number }
  /** For `verify`: what the stream stores about its content, at the offset `input`. */
  | { readonly type: 'trailer'; readonly input: number; readonly stored: Uint8Array }
  | { readonly type: 'junk'; readonly length: number };

/** The seek point at the start of a stream, where a decoder needs to be told nothing. */
export function streamStart(input: number): Marker {
  return { type: 'seek-point', input, state: new Uint8Array(0) };
}

/** Compresses blocks of one size, several at a time. The cuts alone decide the output. */
export interface BlockEncoder {
  readonly blockBytes: number;
  /** How many blocks it can work on at once. */
  readonly lanes: number;
  readonly header?: Uint8Array;
  /**
   * Called in order, and at least once. `block` is shared memory, with room after its first
   * `length` bytes for the result to overwrite them. `tiny` says that no thread is worth starting.
   */
  encode(block: Buffer, length: number, tiny: boolean): Promise<Uint8Array>;
  /** Called once every block is done. */
  trailer?(): Uint8Array;
  close?(): Promise<void>;
}
