import { quoted } from '../../../shared/visible-text.js';
import { type ByteSource, iterableSource } from '../byte-stream.js';
import type { Input } from '../compression/index.js';
import { fs } from '../disk.js';
import { diskError, TarsierError } from '../error.js';

/** A path, the bytes themselves, or a stream of them. */
export type ArchiveInput = string | Uint8Array | AsyncIterable<Uint8Array>;

export interface OpenInput {
  readonly input: Input;
  /** Unknown for a stream. */
  readonly size: number | undefined;
  close(): void;
}

export function openInput(archive: ArchiveInput): OpenInput {
  const stream = (input: ByteSource, size?: number): OpenInput => ({
    input,
    size,
    close: () => undefined,
  });
  if (archive instanceof Uint8Array) return stream(iterableSource([archive]), archive.length);
  if (typeof archive !== 'string') return stream(iterableSource(archive));

  try {
    if (fs.statSync(archive).isDirectory()) {
      throw new TarsierError('not-tar', 'This is a folder, not a tar archive.');
    }
    const fd = fs.openSync(archive, 'r');
    const stats = fs.fstatSync(fd);
    // A pipe or a tape has no size, and cannot be read by position.
    if (!stats.isFile()) return stream(iterableSource(fs.createReadStream(archive, { fd })));
    return {
      input: { fd, size: stats.size },
      size: stats.size,
      close: () => {
        fs.closeSync(fd);
      },
    };
  } catch (error) {
    throw diskError(error, `read ${quoted(archive)}`);
  }
}
