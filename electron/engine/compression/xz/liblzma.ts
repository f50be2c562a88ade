// This file runs liblzma as WebAssembly. Its package also has an addon, twice as fast, but that one
// aborts the whole process if the worker thread that is using it is terminated.
import url from 'node-liblzma/wasm/liblzma.wasm?url&inline';
import type { BlockCodec } from '../codec.js';
import type { Fault } from '../faults.js';
import { type Allocator, binaryOf, compile, growTo, type Memory, Region } from '../wasm.js';
import { WRITTEN_CHECK } from './container.js';

interface Liblzma extends Allocator {
  readonly streamDecoder: (stream: number, memoryLimit: bigint, flags: number) => number;
  readonly code: (stream: number, action: number) => number;
  readonly easyBufferEncode: (
    ...options: [preset: number, check: number, allocator: 0, ...buffers: number[]]
  ) => number;
}

/** The build's exports have minified names, which is why its version is pinned. */
interface Exports {
  readonly b: Memory;
  readonly c: () => void;
  readonly f: Liblzma['code'];
  readonly l: Liblzma['easyBufferEncode'];
  readonly r: Liblzma['streamDecoder'];
  readonly s: Liblzma['malloc'];
  readonly t: Liblzma['free'];
}

/** The build allows itself 256 MiB, too little for large dictionaries. This allows it 2 GiB. */
function withMoreMemory(binary: Buffer): Buffer {
  const builtSection = Buffer.from('05050101108020', 'hex');
  const widerSection = Buffer.from('0506010110808002', 'hex');
  const at = binary.indexOf(builtSection);
  return Buffer.concat([
    binary.subarray(0, at),
    widerSection,
    binary.subarray(at + builtSection.length),
  ]);
}

const instantiate = compile('xz', withMoreMemory(binaryOf(url)));

function load(): Liblzma {
  const {
    b: memory,
    c: initialise,
    ...functions
  } = instantiate({
    a: { a: (size: number): boolean => growTo(memory, size) },
  }) as Exports;
  initialise();
  const { f: code, l: easyBufferEncode, r: streamDecoder, s: malloc, t: free } = functions;
  return { memory, code, easyBufferEncode, streamDecoder, malloc, free };
}

/** Gives the offsets of the fields of an `lzma_stream`, and more than its size. */
const STREAM = { nextIn: 0, availIn: 4, nextOut: 16, availOut: 20, size: 256 };
const RUN = 0;
const STATUS = { ok: 0, memory: 5, memoryLimit: 6, options: 8, noProgress: 10 };

function faultOf(status: number): Fault | undefined {
  if (status === STATUS.ok || status === STATUS.noProgress) return undefined;
  if (status === STATUS.memory || status === STATUS.memoryLimit) return 'memory';
  return status === STATUS.options ? 'feature' : 'corrupt';
}

/**
 * Decodes a stream header and one block, over as many jobs as that takes. A job fills its buffer
 * at most; the input that it had no room to decode is kept for the next.
 */
export function blockDecoder(memoryLimit: number): BlockCodec {
  const lzma = load();
  const stream = new Region(lzma, STREAM.size);
  const input = new Region(lzma);
  const output = new Region(lzma);
  stream.view().fill(0);
  let kept = Buffer.alloc(0);
  let fault: Fault | undefined;

  return ({ block, length, continues = false }) => {
    if (!continues) {
      kept = Buffer.alloc(0);
      fault = faultOf(lzma.streamDecoder(stream.address, BigInt(memoryLimit), 0));
    }
    if (fault !== undefined) return { length: 0, fault };

    const available = kept.length + length;
    output.reserve(block.length);
    input.reserve(Math.max(available, 2 * block.length));
    input.view().set(kept);
    input.view().set(block.subarray(0, length), kept.length);
    const fields = stream.view();
    fields.writeUInt32LE(input.address, STREAM.nextIn);
    fields.writeUInt32LE(available, STREAM.availIn);
    fields.writeUInt32LE(output.address, STREAM.nextOut);
    fields.writeUInt32LE(block.length, STREAM.availOut);

    fault = faultOf(lzma.code(stream.address, RUN));
    const unread = stream.view().readUInt32LE(STREAM.availIn);
    const produced = block.length - stream.view().readUInt32LE(STREAM.availOut);
    kept = Buffer.from(input.view(available).subarray(available - unread));
    return { length: output.view(produced).copy(block), fault, unread };
  };
}

/** Makes a whole stream of each block. */
export function blockEncoder(level: number): BlockCodec {
  const lzma = load();
  const written = new Region(lzma, 4);
  const input = new Region(lzma);
  const output = new Region(lzma);
  return ({ block, length }) => {
    input.store(block.subarray(0, length));
    output.reserve(block.length);
    written.view().fill(0);
    const buffers = [input.address, length, output.address, written.address, block.length];
    const status = lzma.easyBufferEncode(level, WRITTEN_CHECK, 0, ...buffers);
    if (status !== STATUS.ok) throw new Error(`liblzma failed with status ${status}`);
    return { length: output.view(written.view().readUInt32LE()).copy(block) };
  };
}
