// Loads C libraries built with Emscripten, without the glue that their packages bring: that glue
// sets globals, fetches files and caps the memory, and all it has to provide is a way to grow.
import type { Compression } from '../../../shared/compression.js';
import { TarsierError } from '../base/error.js';

const PAGE_BYTES = 64 * 1024;

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

// TypeScript declares WebAssembly only along with the DOM.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

export function binaryOf(dataUrl: string): Buffer {
  return Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64');
}

/** Compiles once, and gives a function that makes the exports of a new instance. */
export function compile(format: Compression, binary: Uint8Array): (imports: object) => unknown {
  const module = new WebAssembly.Module(binary);
  return (imports) => {
    try {
      return new WebAssembly.Instance(module, imports).exports;
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      throw new TarsierError(
        'limit',
        `The ${format} codec reserves about 10 GiB of address space in each thread, which the ` +
          'system refused; raise “ulimit -v”, or set NODE_OPTIONS=--disable-wasm-trap-handler.',
        { cause },
      );
    }
  };
}

/**
 * Implements Emscripten's `resize_heap`. A refusal reaches the library as a `malloc` that failed.
 */
export function growTo(memory: Memory, size: number): boolean {
  try {
    memory.grow(Math.ceil(((size >>> 0) - memory.buffer.byteLength) / PAGE_BYTES));
    return true;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}

export interface Allocator {
  readonly memory: Memory;
  readonly malloc: (size: number) => number;
  readonly free: (address: number) => void;
}

/** Owns a stretch of an instance's memory. Its views go stale at any call, as memory may grow. */
export class Region {
  address = 0;
  private size = 0;

  constructor(
    private readonly allocator: Allocator,
    size = 0,
  ) {
    this.reserve(size);
  }

  /** Makes the region at least `size` long. What it held is lost if it has to move. */
  reserve(size: number): void {
    if (size <= this.size) return;
    this.allocator.free(this.address);
    this.address = this.allocator.malloc(size);
    if (this.address === 0) throw new RangeError('there is not enough memory');
    this.size = size;
  }

  view(length = this.size): Buffer {
    return Buffer.from(this.allocator.memory.buffer, this.address, length);
  }

  store(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.view().set(bytes);
  }
}
