import { Column, OptionalColumn } from '../../base/column.js';
import type { MergedTree } from './merged-tree.js';
import { StackPlan } from './plan.js';

/**
 * Turns a merged tree into a plan, and keeps its hard links whole. A link means the content that
 * its target had when it came. If a later layer replaces or deletes that name, the content is read
 * under the name of the first link that is left, and the other links name that one.
 */
export class Survivors {
  // The next columns are looked up by position.
  private readonly origins = new OptionalColumn();
  /** Holds the entry that a hard link names as it is stored, unless a symlink is on the way. */
  private readonly named = new OptionalColumn();
  /** For an origin that has lost its own name, this holds the link whose name it takes. */
  private readonly firstLinks = new OptionalColumn();
  private readonly isKept = new Column(Uint8Array);
  private readonly isRenamed = new Column(Uint8Array);

  constructor(private readonly tree: MergedTree) {}

  /** Keeps an entry that has no place in the tree. */
  keep(position: number): void {
    this.isKept.set(position, 1);
  }

  /** Notes that an entry's slot has another path than the one that it is stored under. */
  rename(position: number): void {
    this.isRenamed.set(position, 1);
  }

  link(position: number, named: number, isDiverted: boolean): void {
    this.origins.set(position, this.originOf(named));
    if (!isDiverted) this.named.set(position, named);
  }

  /** Gives the entry with a hard link's content. Any other entry gives itself. */
  originOf(position: number): number {
    return this.origins.get(position) ?? position;
  }

  /** `count` is the number of entries in all the layers. */
  plan(count: number): StackPlan {
    const { tree, isKept, firstLinks } = this;
    tree.forEach((position, isRenamed) => {
      this.keep(position);
      if (isRenamed) this.rename(position);
    });
    for (let position = count - 1; position >= 0; position--) {
      const origin = this.originOf(position);
      if (isKept.get(position) === 1 && isKept.get(origin) === 0) firstLinks.set(origin, position);
    }

    const plan = new StackPlan();
    for (let position = 0; position < count; position++) {
      const origin = this.originOf(position);
      /** The content has this entry's name in the end. */
      const holder = firstLinks.get(origin) ?? origin;
      if (position === origin) {
        if (isKept.get(holder) === 0) continue;
        const keepsName = holder === position && this.isRenamed.get(position) === 0;
        plan.add(position, keepsName ? undefined : tree.pathOf(tree.slotOf(holder)), undefined);
      } else if (isKept.get(position) === 1 && position !== holder) {
        const keepsName = this.isRenamed.get(position) === 0;
        plan.add(
          position,
          keepsName ? undefined : tree.pathOf(tree.slotOf(position)),
          this.keepsTarget(position) ? undefined : tree.pathOf(tree.slotOf(holder)),
        );
      }
    }
    return plan;
  }

  private keepsTarget(link: number): boolean {
    const named = this.named.get(link);
    return named !== undefined && this.isKept.get(named) === 1 && this.isRenamed.get(named) === 0;
  }
}
