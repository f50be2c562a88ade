// Inflates raw deflate data a step at a time.
import type { Transform } from 'node:stream';
import { constants, createInflateRaw, type Zlib } from 'node:zlib';
import { directWrite, type Step } from '../zlib-handle.js';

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

export type Steps = Pick<Inflater, 'step' | 'close'>;

/**
 * Decodes in the same way with another of Node's decoders. `flush` makes it give all that it can.
 */
export function stepsOf(create: () => Transform & Zlib, flush: number): Steps {
  const stream = create();
  const write = directWrite(stream);
  if (write === undefined) {
    stream.close();
    return throughStream(create);
  }
  return {
    async step(input, output) {
      const step = write(flush, input, output);
      return typeof step === 'string' ? undefined : step;
    },
    close: () => stream.close(),
  };
}

/** `window` is the output before the place where inflating starts. */
export function createInflater(window?: Uint8Array): Inflater {
  const stream = createInflateRaw({ dictionary: window });
  const write = directWrite(stream);
  if (write === undefined) {
    stream.close();
    return streamInflater(window);
  }
  return {
    canStopAtBlock: true,
    async step(input, output, stopAtBlock = false) {
      const step = write(stopAtBlock ? constants.Z_BLOCK : constants.Z_SYNC_FLUSH, input, output);
      return typeof step === 'string' ? undefined : step;
    },
    reset: () => stream.reset(),
    close: () => stream.close(),
  };
}

/** Deflate expands at most a thousandfold, so this bounds what one write can produce. */
const STREAM_WRITE_BYTES = 8 * 1024;

/** Inflates through zlib's public interface, for a Node whose internals have changed. */
export function streamInflater(window?: Uint8Array): Inflater {
  return throughStream(() => createInflateRaw({ dictionary: window }));
}

function throughStream(create: () => Transform & Zlib): Inflater {
  let inflated: Buffer[] = [];
  const open = (): Transform & Zlib => create().on('data', (chunk: Buffer) => inflated.push(chunk));
  let stream = open();
  const write = (bytes: Buffer): Promise<boolean> =>
    new Promise((resolve) => {
      const fail = (): void => resolve(false);
      stream.once('error', fail).write(bytes, (error) => {
        if (error instanceof Error) return;
        stream.off('error', fail);
        // Waiting a turn lets the last `data` event through first.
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
