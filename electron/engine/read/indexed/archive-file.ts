import type { FileStamp } from '../../../../shared/archive-source.js';
import { quoted } from '../../../../shared/visible-text.js';
import { diskError, TarsierError } from '../../base/error.js';
import { fs } from '../../io/disk.js';
import { Input } from '../../io/input.js';
import { changedOnDisk, hasChanged, stampOf } from '../../io/stamp.js';

/**
 * An archive as it was at one moment. It is held open only while it is being read: Windows does
 * not let anyone replace an open file, nor any system eject its disk.
 */
export class ArchiveFile {
  readonly input: Input;

  constructor(
    readonly path: string,
    readonly stamp: FileStamp,
  ) {
    this.input = Input.joining([{ path, stamp }]);
  }

  static at(path: string): ArchiveFile {
    try {
      const stats = fs.statSync(path, { bigint: true });
      if (stats.isFile()) return new ArchiveFile(path, stampOf(stats));
      const what = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw new TarsierError('not-tar', `This is ${what}, not a tar archive.`);
    } catch (error) {
      throw diskError(error, `read ${quoted(path)}`);
    }
  }

  get size(): number {
    return this.stamp.size;
  }

  hasChanged(): boolean {
    return hasChanged(this);
  }

  assertUnchanged(): void {
    if (this.hasChanged()) throw changedOnDisk();
  }
}
