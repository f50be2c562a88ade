import type { BlockResult } from '../codec.js';
import type { InputWindow } from '../input-window.js';
import { Lanes, sharedBuffer } from '../lanes.js';
import { BLOCK_MARKER, cutMarkers, findMarker, MARKER_BITS, readBits, wrapBlock } from './bits.js';
import { Libbzip2 } from './libbzip2.js';

const MOST_LANES = 6;
/** So many blocks are decoded in about the time that starting a thread takes. */
const LOCAL_BLOCKS = 2;
/** A block holds 900,000 symbols of at most 20 bits, and their tables. */
const LONGEST_BLOCK = 2_400_000;
/** Every five of a block's symbols can stand for a run of 259 bytes. */
const LARGEST_CONTENT = (900_000 / 5) * 259;
const BUFFER_BYTES = 4 * 1024 * 1024;
const SEARCH_BYTES = 64 * 1024;
/** This many markers in a row may turn out to be chance patterns inside one block. */
const FALSE_MARKERS = 8;

/** Holds what lies between two markers, which is being decoded on the guess that it is a block. */
interface Guess {
  readonly start: number;
  readonly end: number;
  readonly buffer: Buffer;
  readonly result: Promise<BlockResult>;
}

export interface Block {
  /** The content is good until the next block is read. */
  readonly content: Buffer;
  readonly end: number;
}

/**
 * Decodes blocks, with those that seem to follow already under way. Places are counted in bits
 * from the start of the file. It only peeks: moving the input on is left to the caller.
 */
export class BlockReader {
  private readonly lanes = new Lanes('bzip2-decoder', MOST_LANES);
  private readonly guesses: Guess[] = [];
  private readonly spare: Buffer[] = [];
  private lent: Buffer | undefined;
  private library: Libbzip2 | undefined;
  private blocksRead = 0;

  constructor(private readonly input: InputWindow) {}

  async read(start: number): Promise<Block> {
    if (this.lent !== undefined) this.spare.push(this.lent);
    const isLocal = this.blocksRead++ < LOCAL_BLOCKS;
    while (this.guesses.length > 0 && this.guesses[0]?.start !== start) this.guesses.shift();
    await this.guessAhead(start, isLocal);

    const guess = this.guesses.shift();
    this.lent = guess?.buffer;
    if (guess !== undefined) {
      const { length, fault } = await guess.result;
      if (fault === undefined) return { content: guess.buffer.subarray(0, length), end: guess.end };
    }
    return this.readCarefully(start);
  }

  close(): Promise<void> {
    return this.lanes.close();
  }

  private async guessAhead(current: number, isLocal: boolean): Promise<void> {
    while (this.guesses.length < (isLocal ? 1 : 2 * this.lanes.count + 1)) {
      let start: number | undefined = this.guesses.at(-1)?.end ?? current;
      // Where a stream ends, the next marker should be the first block of another.
      if (!(await this.isBlock(start))) start = await this.nextMarker(start);
      if (start === undefined || !(await this.isBlock(start))) return;
      const end = await this.nextMarker(start);
      if (end === undefined) return;

      const buffer = this.spare.pop() ?? sharedBuffer(BUFFER_BYTES);
      const length = await this.wrap(start, end, buffer);
      const lane = isLocal ? this.lanes.local : this.lanes.idlest();
      this.guesses.push({ start, end, buffer, result: lane({ block: buffer, length }) });
    }
  }

  /** Handles what a guess cannot: long runs, a false marker, and a block at the very end. */
  private async readCarefully(start: number): Promise<Block> {
    const library = (this.library ??= new Libbzip2());
    const buffer = (this.lent ??= this.spare.pop() ?? sharedBuffer(BUFFER_BYTES));
    for await (const end of this.possibleEnds(start)) {
      const stream = buffer.subarray(0, await this.wrap(start, end, buffer));
      const content = library.decompress(stream, LARGEST_CONTENT);
      if (content !== undefined) return { content, end };
    }
    const isLast = (await this.nextMarker(start)) === undefined && (await this.endsSoon());
    throw isLast ? this.input.cutOff() : this.input.fault('corrupt');
  }

  private async *possibleEnds(start: number): AsyncGenerator<number> {
    let end = await this.nextMarker(start);
    for (let tries = 0; end !== undefined; end = await this.nextMarker(end)) {
      if (tries++ > FALSE_MARKERS || end - start > LONGEST_BLOCK * 8) return;
      yield end;
    }
    if (!(await this.endsSoon())) return;
    const ends = cutMarkers(await this.input.peek()).map((bit) => this.base + bit);
    yield* ends.filter((bit) => bit > start + MARKER_BITS);
  }

  private get base(): number {
    return this.input.position * 8;
  }

  private async endsSoon(): Promise<boolean> {
    return (await this.input.peek(LONGEST_BLOCK)).length < LONGEST_BLOCK;
  }

  private async isBlock(marker: number): Promise<boolean> {
    return readBits(await this.input.peek(), marker - this.base, MARKER_BITS) === BLOCK_MARKER;
  }

  private async wrap(start: number, end: number, into: Buffer): Promise<number> {
    return wrapBlock(await this.input.peek(), start - this.base, end - this.base, into);
  }

  /** Finds the marker after the one given, if there is one within the length of a block. */
  private async nextMarker(marker: number): Promise<number | undefined> {
    const first = marker - this.base + MARKER_BITS;
    for (let from = first; from - first < LONGEST_BLOCK * 8;) {
      const wanted = (from >> 3) + SEARCH_BYTES;
      const bytes = (await this.input.peek(wanted)).subarray(0, wanted);
      const found = findMarker(bytes, from);
      if (found !== -1) return this.base + found;
      if (bytes.length < wanted) break;
      from = wanted * 8 - MARKER_BITS + 1;
    }
    return undefined;
  }
}
