// Walks a zstd frame (RFC 8878) without decoding it. That finds its end, a cut and the size of its
// window in the same way, whichever library or program then decodes it.
import { LIMITS } from '../../../../shared/limits.js';
import type { BlockCodec } from '../codec.js';
import type { InputWindow } from '../input-window.js';

export const LARGEST_WINDOW_LOG = Math.log2(LIMITS.decompressorBytes);
/** No block decodes to more than this. */
export const ZSTD_BLOCK_BYTES = 128 * 1024;

const FRAME_MAGIC = 0xfd2fb528;
const FLAGS = { checksum: 0x04, singleSegment: 0x20 };
const BLOCK_HEADER_BYTES = 3;
const REPEATED_BYTE_BLOCK = 1;
const CHECKSUM_BYTES = 4;

/** Decodes frames from the pieces that `framePieces` gives. */
export interface PieceDecoder {
  /**
   * Says how much output the piece made, or else gives the library's complaint, after which the
   * decoder is of no more use. `output` must have room for a whole block.
   */
  write(piece: Buffer, output: Buffer): number | string;
  close?(): void;
}

export interface ZstdLibrary {
  createDecoder(): PieceDecoder | undefined;
  /** The encoder makes a frame of each block, with a checksum. */
  createEncoder(level: number): BlockCodec;
}

interface FrameHeader {
  readonly length: number;
  readonly hasChecksum: boolean;
  /** A decoder keeps this much output: the window, or all the content if that is shorter. */
  readonly memory: number;
}

/** Gives undefined for a skippable frame. */
export async function peekFrameHeader(input: InputWindow): Promise<FrameHeader | undefined> {
  const start = await input.need(5);
  if (start.readUInt32LE() !== FRAME_MAGIC) return undefined;
  const flags = start.readUInt8(4);
  const hasWindow = (flags & FLAGS.singleSegment) === 0;
  const sizeAt = (hasWindow ? 6 : 5) + ([0, 1, 2, 4][flags & 3] ?? 0);
  const sizeBytes = [hasWindow ? 0 : 1, 2, 4, 8][flags >> 6] ?? 0;
  const header = await input.need(sizeAt + sizeBytes);

  const storedSize = header.subarray(sizeAt).reduceRight((high, byte) => high * 256 + byte, 0);
  const size = sizeBytes === 0 ? Infinity : storedSize + (sizeBytes === 2 ? 256 : 0);
  const windowByte = header.readUInt8(5);
  const window = hasWindow ? 2 ** (10 + (windowByte >> 3)) * (1 + (windowByte & 7) / 8) : size;
  const hasChecksum = (flags & FLAGS.checksum) !== 0;
  return { length: header.length, hasChecksum, memory: Math.min(window, size) };
}

/**
 * Gives the bytes of the next frame; of a skippable one, none. A piece never goes past the end of
 * a block: a call that fails does not say what it produced, and so takes no good block with it.
 */
export async function* framePieces(
  input: InputWindow,
  memoryLimit: number,
): AsyncGenerator<Buffer, void> {
  const header = await peekFrameHeader(input);
  if (header === undefined) return input.skip((await input.take(8)).readUInt32LE(4));
  if (header.memory > memoryLimit) throw input.fault('memory', input.position, memoryLimit);
  yield* input.pass(header.length);
  for (let isLast = false; !isLast;) {
    const fields = (await input.need(BLOCK_HEADER_BYTES)).readUIntLE(0, BLOCK_HEADER_BYTES);
    isLast = (fields & 1) === 1;
    const length = ((fields >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : fields >> 3;
    yield* input.pass(BLOCK_HEADER_BYTES + length);
  }
  if (header.hasChecksum) yield* input.pass(CHECKSUM_BYTES);
}
