import { createHash } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import envPaths from 'env-paths';
import manifest from '../../../../package.json' with { type: 'json' };
import type { StoredSource } from '../../../../shared/archive-source.js';
import { diskError, systemCode, TarsierError } from '../../base/error.js';
import { jsonPart, type Storable } from '../../base/storable.js';
import { fs } from '../../io/disk.js';
import { Input } from '../../io/input.js';
import { hasChanged } from '../../io/stamp.js';
import { assertUnchanged, filesOf, sizeOf } from '../archive-source.js';
import { readParts, writeParts } from './parts-file.js';

/** Raise this number with any change to what a `Storable` saves, or to what a check finds. */
const FORMAT_VERSION = 13;
const SAMPLE_BYTES = 64 * 1024;

export interface CacheSettings {
  readonly folder?: string;
  /** A smaller archive is scanned too quickly to be worth a file. */
  readonly minArchiveBytes?: number;
  readonly capacityBytes?: number;
}

/** Stands for the place in the cache for one archive, as it was when the slot was asked for. */
export interface CacheSlot {
  /** Fills a new index, and says whether it could. */
  load(index: Storable): boolean;
  /** Takes the result of a whole, sound scan with the checks. */
  store(index: Storable): void;
}

/**
 * Keeps the indexes of large archives, in the user's cache folder. A cache is never worth a
 * failure: whatever is wrong with it, the archive is scanned as if there were none.
 */
export class IndexCache {
  private readonly folder: string;
  private readonly minArchiveBytes: number;
  private readonly capacityBytes: number;

  constructor(settings: CacheSettings = {}) {
    this.folder = settings.folder ?? path.join(envPaths('tarsier', { suffix: '' }).cache, 'index');
    this.minArchiveBytes = settings.minArchiveBytes ?? 32_000_000;
    this.capacityBytes = settings.capacityBytes ?? 512_000_000;
  }

  /** Gives undefined for an archive that is not to be cached. */
  slotFor(source: StoredSource): CacheSlot | undefined {
    const { encoding, salvage = false, image, tag, layer } = source;
    const files = filesOf(source);
    if (salvage || (sizeOf(source) ?? 0) <= this.minArchiveBytes) return undefined;
    assertUnchanged(source);
    const found = unlessRefused(() => ({
      real: files.map((file) => fs.realpathSync(file.path)),
      label: labelOf(source),
    }));
    if (found === undefined) return undefined;
    const { real, label } = found;
    const name = createHash('sha256').update(jsonPart([real, encoding, image, tag, layer]));
    const place = path.join(this.folder, `${name.digest('hex').slice(0, 32)}.index`);

    return {
      load: (index) => {
        const parts = unlessRefused(() =>
          this.isPrivate() ? readParts(place, label, this.capacityBytes) : undefined,
        );
        if (parts === undefined) return false;
        index.load(parts);
        unlessRefused(() => fs.utimesSync(place, new Date(), new Date()));
        return true;
      },
      store: (index) => {
        unlessRefused(() => {
          if (!files.some(hasChanged) && label.equals(labelOf(source)))
            this.write(place, label, index);
        });
      },
    };
  }

  /** Empties the cache, and says how many bytes that freed. */
  clear(): number {
    try {
      const bytes = this.files().reduce((sum, { size }) => sum + size, 0);
      fs.rmSync(this.folder, { recursive: true, force: true });
      return bytes;
    } catch (error) {
      throw diskError(error, 'clear the index cache');
    }
  }

  private write(place: string, label: Buffer, index: Storable): void {
    const parts = index.save();
    let room = this.capacityBytes - parts.reduce((sum, part) => sum + part.length, 0);
    if (room < 0) return;
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    if (!this.isPrivate()) return;
    fs.rmSync(place, { force: true });
    for (const { file, size } of this.files()) {
      if ((room -= size) < 0) fs.rmSync(file, { force: true });
    }
    writeParts(place, label, parts);
  }

  /** An index holds verdicts, so one that another user could have written is worth nothing. */
  private isPrivate(): boolean {
    const { uid, mode } = fs.statSync(this.folder);
    return process.getuid === undefined || (uid === process.getuid() && (mode & 0o077) === 0);
  }

  /** Lists the cache's files, the most recently used first. */
  private files(): { file: string; size: number; usedAt: number }[] {
    return (fs.existsSync(this.folder) ? fs.readdirSync(this.folder) : [])
      .flatMap((name) => {
        const file = path.join(this.folder, name);
        const stats = fs.lstatSync(file, { throwIfNoEntry: false });
        return stats === undefined ? [] : [{ file, size: stats.size, usedAt: stats.mtimeMs }];
      })
      .sort((a, b) => b.usedAt - a.usedAt);
  }
}

/**
 * Gathers all that must be the same for an index to hold. A program can put a file's modification
 * time back, but not its change time; the samples are for file systems that keep neither well.
 */
function labelOf(source: StoredSource): Buffer {
  const files = filesOf(source);
  const input = Input.joining(files);
  try {
    const samples = createHash('sha256');
    const sample = Buffer.alloc(SAMPLE_BYTES);
    for (const position of [0, Math.max(0, input.size - SAMPLE_BYTES)]) {
      samples.update(sample.subarray(0, input.readAt(sample, position)));
    }
    const writer = [FORMAT_VERSION, manifest.version, process.platform, os.endianness()];
    const stamps = files.map(({ path, stamp }) => [
      stamp,
      String(fs.statSync(path, { bigint: true }).ctimeNs),
    ]);
    return Buffer.from(JSON.stringify(['tarsier-index', ...writer, stamps, samples.digest('hex')]));
  } finally {
    input.close();
  }
}

function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (systemCode(error) === undefined && !(error instanceof TarsierError)) throw error;
    return undefined;
  }
}
