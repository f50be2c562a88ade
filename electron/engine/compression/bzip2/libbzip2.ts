// This file runs libbzip2 as WebAssembly. The build offers only calls from one whole buffer to
// another.
import url from 'bzip2-wasm/bzip2-1.0.8/bzip2.wasm?url&inline';
import type { BlockCodec } from '../codec.js';
import { type Allocator, binaryOf, compile, growTo, Region } from '../wasm.js';

/** Takes the output, the address of its length, the input and its length, then options. */
type BufferCall = (...addressesAndOptions: number[]) => number;

interface Exports extends Allocator {
  readonly emscripten_stack_init: () => void;
  readonly __wasm_call_ctors: () => void;
  readonly BZ2_bzBuffToBuffCompress: BufferCall;
  readonly BZ2_bzBuffToBuffDecompress: BufferCall;
}

const instantiate = compile('bzip2', binaryOf(url));

/** The library prints and exits only when one of its own assertions fails. */
function assertionFailed(): never {
  throw new Error('libbzip2 failed an internal check');
}

export class Libbzip2 {
  private readonly exports = instantiate({
    env: {
      exit: assertionFailed,
      emscripten_resize_heap: (size: number): boolean => growTo(this.exports.memory, size),
      emscripten_memcpy_big: (to: number, from: number, length: number): void => {
        new Uint8Array(this.exports.memory.buffer).copyWithin(to, from, from + length);
      },
    },
    wasi_snapshot_preview1: {
      fd_close: assertionFailed,
      fd_seek: assertionFailed,
      fd_write: assertionFailed,
    },
  }) as Exports;
  private readonly input = new Region(this.exports);
  private readonly output = new Region(this.exports);
  private readonly outputLength = new Region(this.exports);

  constructor() {
    this.exports.emscripten_stack_init();
    this.exports.__wasm_call_ctors();
  }

  /**
   * Gives the content, which is good until the next call, or undefined if the stream is corrupt or
   * holds more than `room`.
   */
  decompress(stream: Uint8Array, room: number): Buffer | undefined {
    return this.call(this.exports.BZ2_bzBuffToBuffDecompress, stream, room, [0, 0]);
  }

  compress(content: Uint8Array, room: number, level: number): Buffer {
    const options = [level, 0, 0];
    return (
      this.call(this.exports.BZ2_bzBuffToBuffCompress, content, room, options) ?? assertionFailed()
    );
  }

  private call(
    run: BufferCall,
    bytes: Uint8Array,
    room: number,
    options: number[],
  ): Buffer | undefined {
    const { input, output, outputLength } = this;
    outputLength.reserve(4);
    output.reserve(room);
    // Even empty input must have an address.
    input.reserve(1);
    input.store(bytes);
    outputLength.view().writeUInt32LE(room);
    const status = run(
      output.address,
      outputLength.address,
      input.address,
      bytes.length,
      ...options,
    );
    return status === 0 ? output.view(outputLength.view().readUInt32LE()) : undefined;
  }
}

export function blockDecoder(): BlockCodec {
  const library = new Libbzip2();
  return ({ block, length }) => {
    const content = library.decompress(block.subarray(0, length), block.length);
    return content === undefined
      ? { length: 0, fault: 'corrupt' }
      : { length: content.copy(block) };
  };
}

/** Makes a whole stream of each block. */
export function blockEncoder(level: number): BlockCodec {
  const library = new Libbzip2();
  return ({ block, length }) => ({
    length: library.compress(block.subarray(0, length), block.length, level).copy(block),
  });
}
