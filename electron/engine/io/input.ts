import type { ArchiveFile, StampedFile } from '../../../shared/archive-source.js';
import { quoted } from '../../../shared/visible-text.js';
import type { FilePlace } from '../base/data-reader.js';
import { diskError } from '../base/error.js';
import { fs } from './disk.js';
import { assertAsStamped, changedOnDisk, matchesStamp } from './stamp.js';

/**
 * Describes a stretch of a file. It is plain data, so another thread can make an `Input` of it too.
 */
export interface Span extends StampedFile {
  readonly start: number;
  readonly length: number;
}

/**
 * Offers bytes that can be read at any position: one file, several files joined, or a range of
 * either. It opens a file when it needs it, and refuses one that is no longer what its stamp says.
 */
export class Input {
  readonly size: number;
  /**
   * Holds the span that was read last, with its position in the input. Only its file is held open.
   */
  private current: { span: Span; position: number; fd: number } | undefined;

  constructor(readonly spans: readonly Span[]) {
    this.size = spans.reduce((sum, { length }) => sum + length, 0);
  }

  static joining(files: readonly ArchiveFile[]): Input {
    return new Input(
      files.map(({ path, stamp, skip = 0 }) => ({
        path,
        stamp,
        start: skip,
        length: stamp.size - skip,
      })),
    );
  }

  /** Makes a new input for the bytes from `start` up to `end`. */
  range(start: number, end = this.size): Input {
    let position = 0;
    const spans = this.spans.map((span) => {
      const [from, to] = [Math.max(start - position, 0), Math.min(end - position, span.length)];
      position += span.length;
      return { ...span, start: span.start + from, length: to - from };
    });
    return new Input(spans.filter(({ length }) => length > 0));
  }

  /** Fills `into` from `position`, and says how many bytes it got: fewer only at the end. */
  readAt(into: Uint8Array, position: number): number {
    const wanted = Math.min(into.length, this.size - position);
    let done = 0;
    try {
      while (done < wanted) {
        const { span, position: first, fd } = this.openAt(position + done);
        const offset = position + done - first;
        const length = Math.min(wanted - done, span.length - offset);
        const count = fs.readSync(fd, into, done, length, span.start + offset);
        if (count === 0) throw changedOnDisk();
        done += count;
      }
    } catch (error) {
      throw diskError(error, 'read the archive');
    }
    return done;
  }

  /** Gives a copy of `length` bytes, or of fewer at the end. */
  bytesAt(position: number, length: number): Buffer {
    const bytes = Buffer.alloc(Math.max(0, Math.min(length, this.size - position)));
    return bytes.subarray(0, this.readAt(bytes, position));
  }

  /** It gives undefined for several files, since only one of those is open at a time. */
  placeOf(start: number, length: number): FilePlace | undefined {
    const { current } = this;
    if (current === undefined || this.spans.length > 1 || start + length > this.size)
      return undefined;
    return { fd: current.fd, position: current.span.start + start, input: this };
  }

  /** Throws if the open file has been written to. It may have been moved or deleted meanwhile. */
  assertUnchanged(): void {
    if (this.current === undefined) return;
    const { fd, span } = this.current;
    if (!matchesStamp(fs.fstatSync(fd, { bigint: true }), span.stamp)) throw changedOnDisk();
  }

  /** Releases the file. A later read opens it again. */
  close(): void {
    if (this.current !== undefined) fs.closeSync(this.current.fd);
    this.current = undefined;
  }

  private openAt(wanted: number): NonNullable<Input['current']> {
    const { current } = this;
    if (current && wanted >= current.position && wanted < current.position + current.span.length) {
      return current;
    }
    this.assertUnchanged();
    this.close();
    let position = 0;
    for (const span of this.spans) {
      if (wanted < position + span.length)
        return (this.current = { span, position, fd: open(span) });
      position += span.length;
    }
    throw new RangeError(`The input has no byte ${wanted}.`);
  }
}

function open(file: StampedFile): number {
  assertAsStamped(file);
  try {
    return fs.openSync(file.path, 'r');
  } catch (error) {
    throw diskError(error, `read ${quoted(file.path)}`);
  }
}
