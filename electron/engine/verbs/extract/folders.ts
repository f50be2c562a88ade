import { quotedName } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { diskError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import { type FileAttributes, finishFolder, modeWhileFilling } from '../../io/attributes.js';
import { ROOT } from '../../model/path-tree.js';
import { removeIfEmpty } from './destination.js';
import type { OutputTree } from './output-tree.js';

/** Makes the folders of an extraction. They get their modes and times when nothing more goes in. */
export class Folders {
  private readonly madeModes = new Column(Uint32Array);
  /** It is 1 for a folder that has an entry, and so a mode and a time. */
  private readonly isStated = new Column(Uint8Array);
  private readonly modes = new Column(Uint32Array);
  private readonly times = new Column(Float64Array);

  constructor(private readonly output: OutputTree) {}

  /** Gives the folders from the top down to `node` that have yet to be made. */
  missing(node: number): number[] {
    const nodes: number[] = [];
    for (let at = node; !this.output.isFolder(at); at = this.output.tree.parentOf(at))
      nodes.push(at);
    return nodes.reverse();
  }

  /** Without `attributes`, the folder is one that the archive only implies. */
  make(node: number, attributes?: FileAttributes): void {
    if (!this.output.isFolder(node)) {
      const mode = modeWhileFilling(attributes);
      this.output.makeFolder(node, mode);
      this.madeModes.set(node, mode);
    }
    if (attributes === undefined) return;
    this.isStated.set(node, 1);
    this.modes.set(node, attributes.mode);
    this.times.set(node, attributes.time);
  }

  attributesOf(node: number): FileAttributes | undefined {
    if (this.isStated.get(node) === 0) return undefined;
    return { mode: this.modes.get(node), time: this.times.get(node) };
  }

  /** Makes way for a file of the same name, if nothing would be lost by it. */
  removeIfEmpty(node: number): void {
    if (!removeIfEmpty(this.output.onDisk(this.output.folderPath(node)))) return;
    this.output.forgetFolder(node);
    this.isStated.set(node, 0);
  }

  /** Children come before their parents. The destination's own are left alone unless it is new. */
  async restoreAttributes(pace: Pace, isNewDestination: boolean): Promise<void> {
    const { output } = this;
    for (let node = output.tree.size - 1; node >= (isNewDestination ? ROOT : ROOT + 1); node--) {
      const attributes = this.attributesOf(node);
      if (attributes === undefined) continue;
      if (pace.due()) await pace.pause();
      const path = output.folderPath(node);
      try {
        finishFolder(output.onDisk(path), attributes, this.madeModes.get(node), output.traits);
      } catch (error) {
        throw diskError(error, `set the time and permissions of ${quotedName(path)}`);
      }
    }
  }
}
