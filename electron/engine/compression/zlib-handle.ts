// This is the one file that touches private parts of `node:zlib`. They decode into the caller's
// buffer, three times as fast as the public stream, and say exactly how much input they used.
import type { Transform } from 'node:stream';

export interface Step {
  readonly consumed: number;
  readonly produced: number;
}

/** Decodes as far as the buffers allow. A string is the library's complaint about the data. */
export type DirectWrite = (flush: number, input: Buffer, output: Buffer) => Step | string;

interface Internals {
  readonly _handle: {
    onerror: (message: string) => void;
    writeSync(
      flush: number,
      ...inputAndOutput: [Buffer, start: number, length: number, Buffer, number, number]
    ): void;
  };
  /** This holds what the last write left unused: of the output, then of the input. */
  readonly _writeState: Uint32Array;
}

function hasInternals(stream: Transform): stream is Transform & Internals {
  const { _handle, _writeState } = stream as Partial<Internals>;
  return typeof _handle?.writeSync === 'function' && _writeState instanceof Uint32Array;
}

/** Gives undefined on a Node whose internals have changed. */
export function directWrite(stream: Transform): DirectWrite | undefined {
  if (!hasInternals(stream)) return undefined;
  const { _handle: handle, _writeState: unused } = stream;
  const complaints: string[] = [];
  handle.onerror = (message) => complaints.push(message);
  return (flush, input, output) => {
    handle.writeSync(flush, input, 0, input.length, output, 0, output.length);
    const [unusedOutput = 0, unusedInput = 0] = unused;
    const step = { consumed: input.length - unusedInput, produced: output.length - unusedOutput };
    return complaints.pop() ?? step;
  };
}
