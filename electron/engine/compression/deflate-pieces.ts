// Deflates many small files in one job of a lane, since a job for each would cost more than the
// work. A block is a row of pieces. Each is its length in four bytes, its kind in one, and its
// bytes.
import { constants, createDeflateRaw, deflateRawSync } from 'node:zlib';
import type { BlockCodec } from './codec.js';
import { directWrite } from './zlib-handle.js';

export const PIECE_HEADER_BYTES = 5;

export const PIECE_KINDS = {
  /** The piece is a whole file. It comes back as `stored` if deflate makes it no smaller. */
  whole: 0,
  /** The piece is a part of a file that goes on in another piece. */
  part: 1,
  lastPart: 2,
  stored: 3,
};

/** Says how much room a block needs for the result of `length` bytes. */
export function roomFor(length: number): number {
  return length + (length >> 6) + 4096;
}

export function writePieceHeader(block: Buffer, at: number, length: number, kind: number): void {
  block.writeUInt8(kind, block.writeUInt32LE(length, at));
}

export function* piecesIn(block: Buffer): Generator<{ bytes: Buffer; kind: number }, undefined> {
  for (let at = 0; at < block.length;) {
    const start = at + PIECE_HEADER_BYTES;
    const kind = block.readUInt8(start - 1);
    at = start + block.readUInt32LE(at);
    yield { bytes: block.subarray(start, at), kind };
  }
}

export function blockEncoder(level: number): BlockCodec {
  const deflate = deflaterFor(level);
  let result = Buffer.alloc(0);
  return ({ block, length }) => {
    if (result.length < block.length) result = Buffer.allocUnsafeSlow(block.length);
    let end = 0;
    for (const { bytes, kind } of piecesIn(Buffer.from(block.buffer, block.byteOffset, length))) {
      const room = result.subarray(end + PIECE_HEADER_BYTES);
      const flush = kind === PIECE_KINDS.part ? constants.Z_SYNC_FLUSH : constants.Z_FINISH;
      let size = deflate(bytes, room, flush);
      const isStored = kind === PIECE_KINDS.whole && size >= bytes.length;
      if (isStored) size = bytes.copy(room);
      writePieceHeader(result, end, size, isStored ? PIECE_KINDS.stored : kind);
      end += PIECE_HEADER_BYTES + size;
    }
    return { length: result.copy(block, 0, 0, end) };
  };
}

/**
 * Gives a function that deflates into `output` and says how many bytes it put there. One stream
 * serves every call, where Node allows it.
 */
function deflaterFor(level: number): (input: Buffer, output: Buffer, flush: number) => number {
  const stream = createDeflateRaw({ level });
  const write = directWrite(stream);
  return (input, output, flush) => {
    if (write === undefined)
      return deflateRawSync(input, { level, finishFlush: flush }).copy(output);
    stream.reset();
    const step = write(flush, input, output);
    if (typeof step === 'string') throw new Error(step);
    return step.produced;
  };
}
