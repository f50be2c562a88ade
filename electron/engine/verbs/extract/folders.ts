import { quotedName } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { diskError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import {
  type FileAttributes,
  finishPath,
  isDetailed,
  modeWhileFilling,
  OWNER_ALL,
  PERMISSIONS,
  type Refusal,
  setMode,
  usualFolderMode,
} from '../../io/attributes.js';
import { fs } from '../../io/disk.js';
import { ROOT } from '../../model/path-tree.js';
import { removeIfEmpty } from './destination.js';
import type { OutputTree } from './output-tree.js';

/** Makes the folders of an extraction. They get their attributes when nothing more goes in. */
export class Folders {
  private readonly madeModes = new Column(Uint32Array);
  /** It is 1 for a folder that has an entry, and so a mode and a time. */
  private readonly isStated = new Column(Uint8Array);
  private readonly modes = new Column(Uint32Array);
  private readonly times = new Column(Float64Array);
  /** The folders that have more than a mode and a time are here, by node. */
  private readonly detailed = new Map<number, FileAttributes>();

  /** With `keepsPrivate`, a folder that has no entry so far lets nobody else in until the end. */
  constructor(
    private readonly output: OutputTree,
    private readonly keepsPrivate: boolean,
  ) {}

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
      const implied = { mode: this.keepsPrivate ? OWNER_ALL : PERMISSIONS };
      const mode = modeWhileFilling(attributes ?? implied);
      this.output.makeFolder(node, mode);
      this.madeModes.set(node, mode);
    } else if (attributes?.exact?.mode !== undefined) {
      this.narrow(node, attributes.exact.mode);
    }
    if (attributes === undefined) return;
    this.isStated.set(node, 1);
    this.modes.set(node, attributes.mode);
    this.times.set(node, attributes.time);
    if (isDetailed(attributes)) this.detailed.set(node, attributes);
    else this.detailed.delete(node);
  }

  attributesOf(node: number): FileAttributes | undefined {
    if (this.isStated.get(node) === 0) return undefined;
    return this.detailed.get(node) ?? { mode: this.modes.get(node), time: this.times.get(node) };
  }

  /** Makes way for a file of the same name, if nothing would be lost by it. */
  removeIfEmpty(node: number): void {
    if (!removeIfEmpty(this.output.onDisk(this.output.folderPath(node)))) return;
    this.output.forgetFolder(node);
    this.isStated.set(node, 0);
  }

  /** Children come before their parents. The destination's own are set only `withDestination`. */
  async restoreAttributes(pace: Pace, withDestination: boolean): Promise<void> {
    const { output } = this;
    for (let node = output.tree.size - 1; node >= (withDestination ? ROOT : ROOT + 1); node--) {
      const attributes = this.attributesOf(node);
      const wasKeptPrivate = this.keepsPrivate && node !== ROOT && output.isFolder(node);
      if (attributes === undefined && !wasKeptPrivate) continue;
      if (pace.due()) await pace.pause();
      try {
        output.fallShort(node, this.finish(node, attributes));
      } catch (error) {
        const name = quotedName(output.folderPath(node));
        throw diskError(error, `set the time and permissions of ${name}`);
      }
    }
  }

  private finish(node: number, attributes: FileAttributes | undefined): Refusal[] {
    const { output } = this;
    const { allowedMode } = output.traits;
    const path = output.onDisk(output.folderPath(node));
    const refusals: Refusal[] = [];
    if (attributes !== undefined) finishPath(path, attributes, refusals);
    if (attributes?.exact !== undefined) return refusals;
    const mode = usualFolderMode(attributes?.mode ?? PERMISSIONS, allowedMode);
    if (mode !== (this.madeModes.get(node) & (allowedMode | OWNER_ALL)))
      setMode(path, mode, refusals);
    return refusals;
  }

  /**
   * Shuts out of a folder that is there already, such as the destination, whom `mode` shuts out.
   */
  private narrow(node: number, mode: number): void {
    const path = this.output.onDisk(this.output.folderPath(node));
    const current = fs.lstatSync(path).mode & 0o7777;
    const narrowed = current & (mode | ~0o077);
    // A disk that refuses this refuses the final mode too, and that is reported.
    if (narrowed !== current) setMode(path, narrowed, []);
  }
}
