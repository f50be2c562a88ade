// Raw deflate a step at a time. This is the one file that touches private parts of `node:zlib`.
import { constants, createInflateRaw, type InflateRaw } from 'node:zlib';

export interface Step {
  readonly consumed: number;
  readonly produced: number;
}

export interface Inflater {
  readonly canStopAtBlock: boolean;
  /**
   * Inflates as far as the buffers allow, or to the end of a deflate block. Undefined means
   * corrupt data. Once the stream has ended, a step consumes and produces nothing.
   */
  step(input: Buffer, output: Buffer, stopAtBlock?: boolean): Promise<Step | undefined>;
  /** Gets ready for another stream. */
  reset(): void;
  close(): void;
}

interface Internals {
  readonly _handle: {
    onerror: () => void;
    writeSync(
      flush: number,
      ...inputAndOutput: [Buffer, start: number, length: number, Buffer, number, number]
    ): void;
  };
  /** What the last write left unused: of the output, then of the input. */
  readonly _writeState: Uint32Array;
}

function hasInternals(stream: InflateRaw): stream is InflateRaw & Internals {
  const { _handle, _writeState } = stream as Partial<Internals>;
  return typeof _handle?.writeSync === 'function' && _writeState instanceof Uint32Array;
}

/** `window` is the output before the place where inflating starts. */
export function createInflater(window?: Uint8Array): Inflater {
  const stream = createInflateRaw({ dictionary: window });
  if (hasInternals(stream)) return directInflater(stream);
  stream.close();
  return streamInflater(window);
}

/** Inflates into the caller's buffer, which is three times as fast as the public stream. */
function directInflater(stream: InflateRaw & Internals): Inflater {
  const { _handle: handle, _writeState: unused } = stream;
  const status = { failed: false };
  handle.onerror = () => (status.failed = true);
  return {
    canStopAtBlock: true,
    async step(input, output, stopAtBlock = false) {
      const flush = stopAtBlock ? constants.Z_BLOCK : constants.Z_SYNC_FLUSH;
      handle.writeSync(flush, input, 0, input.length, output, 0, output.length);
      if (status.failed) return undefined;
      const [unusedOutput = 0, unusedInput = 0] = unused;
      return { consumed: input.length - unusedInput, produced: output.length - unusedOutput };
    },
    reset() {
      status.failed = false;
      stream.reset();
    },
    close: () => stream.close(),
  };
}

/** Deflate expands at most a thousandfold, so this bounds what one write can produce. */
const STREAM_WRITE_BYTES = 8 * 1024;

/** The same through the public interface, for a Node whose internals have changed. */
export function streamInflater(window?: Uint8Array): Inflater {
  let inflated: Buffer[] = [];
  const open = (): InflateRaw =>
    createInflateRaw({ dictionary: window }).on('data', (chunk: Buffer) => inflated.push(chunk));
  let stream = open();
  const write = (bytes: Buffer): Promise<boolean> =>
    new Promise((resolve) => {
      const fail = (): void => resolve(false);
      stream.once('error', fail).write(bytes, (error) => {
        if (error instanceof Error) return;
        stream.off('error', fail);
        // Lets the last `data` event through first.
        setImmediate(resolve, true);
      });
    });

  return {
    canStopAtBlock: false,
    async step(input, output) {
      const before = stream.bytesWritten;
      if (inflated.length === 0 && input.length > 0 && !stream.readableEnded) {
        if (!(await write(input.subarray(0, STREAM_WRITE_BYTES)))) return undefined;
      }
      const chunk = inflated.shift();
      const produced = chunk?.copy(output) ?? 0;
      if (chunk !== undefined && produced < chunk.length)
        inflated.unshift(chunk.subarray(produced));
      return { consumed: stream.bytesWritten - before, produced };
    },
    reset() {
      stream.close();
      inflated = [];
      stream = open();
    },
    close: () => stream.close(),
  };
}
