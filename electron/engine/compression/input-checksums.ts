// A read from a seek point may stop long before its format checks anything, and some formats never
// do. So a scan notes a CRC-32 for each span of the compressed file, and later reads check a span
// before any of it is decoded.
import { crc32 } from 'node:zlib';
import { formatCount } from '../../../shared/format.js';
import type { ByteSource } from '../base/byte-stream.js';
import { TarsierError } from '../base/error.js';
import type { Input } from '../io/input.js';

const SPAN_BYTES = 512 * 1024;

/** Collects the checksums as a scan moves through the file. */
export class InputChecksums {
  readonly values: number[] = [];
  private readonly buffer = Buffer.allocUnsafeSlow(SPAN_BYTES);

  constructor(private readonly file: Input) {}

  /** Covers every byte before `position`. */
  extendTo(position: number): void {
    const { values, buffer, file } = this;
    while (values.length * SPAN_BYTES < position) {
      values.push(crc32(buffer.subarray(0, file.readAt(buffer, values.length * SPAN_BYTES))));
    }
  }
}

/** Reads the file from `start` on. A span that the scan has not reached passes unchecked. */
export function checkedInput(file: Input, checksums: readonly number[], start: number): ByteSource {
  const buffer = Buffer.allocUnsafeSlow(SPAN_BYTES);
  let position = start;
  return {
    async read() {
      if (position >= file.size) return undefined;
      const number = Math.floor(position / SPAN_BYTES);
      const offset = number * SPAN_BYTES;
      const span = buffer.subarray(0, file.readAt(buffer, offset));
      if (number < checksums.length && crc32(span) !== checksums[number]) {
        const range = `${formatCount(offset)} to ${formatCount(offset + span.length)}`;
        const message = `The archive is damaged: its bytes ${range} are not what they were when it was first read.`;
        throw new TarsierError('bad-compression', message, { offset });
      }
      const unread = span.subarray(position - offset);
      position += unread.length;
      return unread;
    },
    close: () => Promise.resolve(),
  };
}
