import { quoted } from '../../../shared/visible-text.js';
import { type ByteSource, iterableSource } from '../base/byte-stream.js';
import { diskError, TarsierError } from '../base/error.js';
import { fs } from '../io/disk.js';
import { Input } from '../io/input.js';
import { stampOf } from '../io/stamp.js';

/** A path, the bytes themselves, or a stream of them. */
export type ArchiveInput = string | Uint8Array | AsyncIterable<Uint8Array>;

export interface OpenInput {
  readonly input: Input | ByteSource;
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
    const stats = fs.statSync(archive, { bigint: true });
    if (stats.isDirectory())
      throw new TarsierError('not-tar', 'This is a folder, not a tar archive.');
    if (!stats.isFile())
      return stream(
        iterableSource(fs.createReadStream(archive, { fd: fs.openSync(archive, 'r') })),
      );
    const input = Input.joining([{ path: archive, stamp: stampOf(stats) }]);
    return { input, size: input.size, close: () => input.close() };
  } catch (error) {
    throw diskError(error, `read ${quoted(archive)}`);
  }
}
