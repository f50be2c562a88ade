import { byteString, type ByteString } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { jsonPart, readJson, type SavedParts, type Storable } from '../../base/storable.js';
import type { Header } from '../../model/header.js';
import { PathTree, ROOT } from '../../model/path-tree.js';

/** Matches what a stored name has before its first component: `./` or `/`, as a rule. */
const LEAD = /^(?:\.?\/)*/;

/**
 * Says which entries of the layers are in the final tree, and the new names that some of them have
 * there.
 */
export class StackPlan implements Storable {
  private count = 0;
  private readonly names = new PathTree();
  // The next columns are looked up by entry of the stack. The root stands for a name that stays as
  // it is stored.
  private readonly positions = new Column(Uint32Array);
  private readonly paths = new Column(Uint32Array);
  private readonly linkTargets = new Column(Uint32Array);

  static from(saved: readonly Uint8Array[]): StackPlan {
    const plan = new StackPlan();
    const parts = saved.values();
    plan.load({ next: () => new Uint8Array(parts.next().value ?? []).buffer });
    return plan;
  }

  /** Positions must come in order. The names are normalised. */
  add(position: number, path: ByteString | undefined, linkTarget: ByteString | undefined): void {
    const entry = this.count++;
    this.positions.set(entry, position);
    if (path !== undefined) this.paths.set(entry, this.names.add(path));
    if (linkTarget !== undefined) this.linkTargets.set(entry, this.names.add(linkTarget));
  }

  /** Gives where an entry of the stack stands among the entries of all the layers. */
  positionOf(entry: number): number | undefined {
    return entry < this.count ? this.positions.get(entry) : undefined;
  }

  namesOf(entry: number, stored: Header): Pick<Header, 'path' | 'linkTarget'> {
    return {
      path: this.respelled(stored.path, this.paths.get(entry)),
      linkTarget: this.respelled(stored.linkTarget, this.linkTargets.get(entry)),
    };
  }

  save(): Uint8Array[] {
    return [jsonPart(this.count), ...this.stores().flatMap((store) => store.save())];
  }

  load(parts: SavedParts): void {
    this.count = readJson(parts) as number;
    for (const store of this.stores()) store.load(parts);
  }

  private stores(): Storable[] {
    return [this.names, this.positions, this.paths, this.linkTargets];
  }

  private respelled(stored: ByteString, node: number): ByteString {
    return node === ROOT ? stored : respelled(stored, this.names.pathOf(node));
  }
}

/**
 * Gives a normalised path with the lead of a stored name, so an absolute name stays one, and is
 * judged so.
 */
export function respelled(stored: ByteString, path: ByteString): ByteString {
  return byteString((stored === '.' ? './' : (LEAD.exec(stored)?.[0] ?? '')) + path);
}
