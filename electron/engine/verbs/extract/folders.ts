import { quotedName } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { diskError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import { fs } from '../../io/disk.js';
import { timeArgument } from '../../io/write-batch.js';
import { ROOT } from '../../model/path-tree.js';
import { removeIfEmpty } from './destination.js';
import type { OutputTree } from './output-tree.js';

const OPEN_TO_ALL = 0o777;
/** Marks a folder that has an entry, since its mode may be 0. */
const STATED = 0o10000;

export interface FolderAttributes {
  readonly mode: number;
  readonly time: number;
}

/** Makes the folders of an extraction. They get their modes and times when nothing more goes in. */
export class Folders {
  private readonly madeModes = new Column(Uint32Array);
  private readonly statedModes = new Column(Uint32Array);
  private readonly times = new Column(Float64Array);

  constructor(private readonly output: OutputTree) {}

  /** The folders from the top down to `node` that have yet to be made. */
  missing(node: number): number[] {
    const nodes: number[] = [];
    for (let at = node; !this.output.isFolder(at); at = this.output.tree.parentOf(at))
      nodes.push(at);
    return nodes.reverse();
  }

  /** Without `attributes`, the folder is one that the archive only implies. */
  make(node: number, attributes?: FolderAttributes): void {
    if (!this.output.isFolder(node)) {
      // A private folder is private from the start.
      const mode = attributes === undefined ? OPEN_TO_ALL : (attributes.mode & OPEN_TO_ALL) | 0o700;
      this.output.makeFolder(node, mode);
      this.madeModes.set(node, mode);
    }
    if (attributes === undefined) return;
    this.statedModes.set(node, (attributes.mode & 0o1777) | STATED);
    this.times.set(node, attributes.time);
  }

  attributesOf(node: number): FolderAttributes | undefined {
    const mode = this.statedModes.get(node);
    return mode === 0 ? undefined : { mode: mode & ~STATED, time: this.times.get(node) };
  }

  /** Makes way for a file of the same name, if nothing would be lost by it. */
  removeIfEmpty(node: number): void {
    if (!removeIfEmpty(this.output.onDisk(this.output.folderPath(node)))) return;
    this.output.forgetFolder(node);
    this.statedModes.set(node, 0);
  }

  /** Children come before their parents. The destination's own are left alone unless it is new. */
  async restoreAttributes(pace: Pace, isNewDestination: boolean): Promise<void> {
    const { output } = this;
    const now = new Date();
    for (let node = output.tree.size - 1; node >= (isNewDestination ? ROOT : ROOT + 1); node--) {
      const attributes = this.attributesOf(node);
      if (attributes === undefined) continue;
      if (pace.due()) await pace.pause();
      const path = output.folderPath(node);
      const allowed = output.traits.allowedMode | 0o1700;
      const mode = (attributes.mode | 0o500) & allowed;
      try {
        fs.utimesSync(output.onDisk(path), now, timeArgument(attributes.time));
        if (mode !== (this.madeModes.get(node) & allowed)) fs.chmodSync(output.onDisk(path), mode);
      } catch (error) {
        throw diskError(error, `set the time and permissions of ${quotedName(path)}`);
      }
    }
  }
}
