import { type DecodeContext, type DecodeEvent, type DecodeEvents, OUTPUT_BYTES } from '../codec.js';
import type { InputWindow } from '../input-window.js';
import { eachStream, skipDamage } from '../streams.js';
import {
  BLOCK_MARKER,
  CRC_BITS,
  END_MARKER,
  MARKER_BITS,
  MARKER_SPAN,
  markerInByte,
  readBits,
} from './bits.js';
import { BlockReader } from './block-reader.js';

/** Says where a stream's reader stands, besides the input's position. */
interface Place {
  /** The reader stands at this bit of the next byte. */
  readonly bit: number;
  /** The stream's CRC so far is unknown once a block has been lost. */
  readonly crc: number | undefined;
}

function encodePlace({ bit, crc }: Place): Uint8Array {
  return Uint8Array.from(crc === undefined ? [bit] : [bit, crc >>> 24, crc >>> 16, crc >>> 8, crc]);
}

function decodePlace(state: Uint8Array): Place {
  return {
    bit: readBits(state, 0, 8),
    crc: state.length > 1 ? readBits(state, 8, CRC_BITS) : undefined,
  };
}

function combineCrc(stream: number, block: number): number {
  return (((stream << 1) | (stream >>> 31)) ^ block) >>> 0;
}

function holdsMarker(bytes: Buffer, at: number): boolean {
  return markerInByte(bytes, at) !== -1;
}

export async function* decode(input: InputWindow, context: DecodeContext): DecodeEvents {
  const blocks = new BlockReader(input);

  /** Reads a block and gives the place after it, or reads the stream's end and gives none. */
  async function* next(place: Place): AsyncGenerator<DecodeEvent, Place | undefined> {
    const { bit, crc } = place;
    const head = await input.need(Math.ceil((bit + MARKER_BITS + CRC_BITS) / 8));
    const marker = readBits(head, bit, MARKER_BITS);
    const storedCrc = readBits(head, bit + MARKER_BITS, CRC_BITS);
    if (marker === END_MARKER) {
      if (storedCrc !== (crc ?? storedCrc)) throw input.fault('checksum', input.position + 6);
      input.advance(head.length);
      return undefined;
    }
    if (marker !== BLOCK_MARKER) throw input.fault('corrupt');

    yield { type: 'seek-point', input: input.position, state: encodePlace(place) };
    const { content, end } = await blocks.read(input.position * 8 + bit);
    input.advance(Math.floor(end / 8) - input.position);
    for (let at = 0; at < content.length; at += OUTPUT_BYTES) {
      yield content.subarray(at, at + OUTPUT_BYTES);
    }
    return { bit: end % 8, crc: crc === undefined ? undefined : combineCrc(crc, storedCrc) };
  }

  async function* stream(resume: Uint8Array | undefined): DecodeEvents {
    if (resume === undefined) await input.take('BZh9'.length);
    let place: Place | undefined = resume === undefined ? { bit: 0, crc: 0 } : decodePlace(resume);
    while (place !== undefined) {
      const start = input.position;
      try {
        place = yield* next(place);
      } catch (error) {
        yield await skipDamage(input, context, { error, start }, holdsMarker, MARKER_SPAN);
        place = { bit: markerInByte(await input.peek(), 0), crc: undefined };
      }
    }
  }

  try {
    yield* eachStream(input, context, stream);
  } finally {
    await blocks.close();
  }
}
