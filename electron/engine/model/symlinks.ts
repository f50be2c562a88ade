// Follows symlinks as the system would. `LinkResolver` does so for an archive's own tree.
import type { ByteString } from '../base/byte-string.js';
import type { Pace } from '../base/job.js';
import { hasRoot, type Platform, withSlashes } from './path.js';
import { PathTree, ROOT } from './path-tree.js';

export interface Symlink {
  /** The path is normalised. */
  readonly path: ByteString;
  readonly target: ByteString;
}

/** Says why a target leads to nothing in the tree. */
export type DeadEnd = 'outside' | 'loop' | 'missing';

/** Offers what must be known of a tree in order to follow its symlinks. */
export interface TreeWithLinks {
  readonly tree: PathTree;
  exists(node: number): boolean;
  isFolder(node: number): boolean;
  symlinkAt(node: number): ByteString | undefined;
}

/**
 * Says where some components have led. Past a name that is missing or no folder, the walk goes on
 * as if it were one, since the link would lead outside as soon as somebody made that folder.
 */
interface Position {
  readonly node: number;
  /** The walk is this many missing folders deep beneath `node`. */
  readonly depth: number;
  readonly isBroken: boolean;
}

type Reached = Position | 'outside' | 'loop';

/** Holds the state of a target that is being followed. */
interface Walk {
  readonly link: number | undefined;
  readonly names: Iterator<string, undefined>;
  at: Reached;
}

/**
 * Each link is followed once, and without recursion, so neither long chains nor loops cost much.
 */
export class SymlinkFollower {
  private readonly reached = new Map<number, Reached>();

  /** The tree must not change while this is in use. */
  constructor(
    private readonly links: TreeWithLinks,
    private readonly platform: Platform,
  ) {}

  /** Gives the node that `target` leads to from `folder`. That is never a symlink. */
  follow(folder: number, target: ByteString): number | DeadEnd {
    const waiting: Walk[] = [];
    for (let walk = this.start(undefined, folder, target); ;) {
      const { at } = walk;
      const name = typeof at === 'string' ? undefined : walk.names.next().value;
      if (typeof at !== 'string' && name !== undefined) {
        const next = (walk.at = this.step(at, name));
        const entered = typeof next !== 'string' && next.depth === 0 && !/^\.{0,2}$/.test(name);
        const inner = entered ? this.links.symlinkAt(next.node) : undefined;
        if (!entered || inner === undefined) continue;
        const known = this.reached.get(next.node);
        if (known !== undefined) {
          walk.at = continued(next, known);
          continue;
        }
        // Whatever meets this link again before it is resolved is going round in a circle.
        this.reached.set(next.node, 'loop');
        waiting.push(walk);
        walk = this.start(next.node, at.node, inner);
        continue;
      }
      if (walk.link !== undefined) this.reached.set(walk.link, at);
      const outer = waiting.pop();
      if (outer === undefined)
        return typeof at === 'string' ? at : at.isBroken ? 'missing' : at.node;
      outer.at = continued(outer.at, at);
      walk = outer;
    }
  }

  leadsOutside(folder: number, target: ByteString): boolean {
    if (this.follow(folder, target) === 'outside') return true;
    // Windows cancels `name/..` before it looks whether the name is a link.
    const { platform, links } = this;
    return (
      platform === 'windows' && climbsOut(links.tree.pathOf(folder), withSlashes(target, platform))
    );
  }

  private start(link: number | undefined, node: number, target: ByteString): Walk {
    const names = withSlashes(target, this.platform).split('/').values();
    const isAbsolute = hasRoot(target, this.platform);
    return {
      link,
      names,
      at: isAbsolute ? 'outside' : { node, depth: 0, isBroken: target === '' },
    };
  }

  private step({ node, depth, isBroken: wasBroken }: Position, name: string): Reached {
    const { links } = this;
    const isBroken = wasBroken || !links.isFolder(node);
    if (name === '' || name === '.') return { node, depth, isBroken };
    if (name === '..') {
      if (depth > 0) return { node, depth: depth - 1, isBroken };
      return node === ROOT ? 'outside' : { node: links.tree.parentOf(node), depth, isBroken };
    }
    const child = depth === 0 ? links.tree.findChild(node, name) : undefined;
    if (child !== undefined && links.exists(child)) return { node: child, depth, isBroken };
    return { node, depth: depth + 1, isBroken: true };
  }
}

/** Gives where a walk stands after a link that leads to `end`. A broken walk stays broken. */
function continued(before: Reached, end: Reached): Reached {
  if (typeof before === 'string' || typeof end === 'string') return end;
  return before.isBroken ? { ...end, isBroken: true } : end;
}

/** Judges some links as if they were the only ones. All must be added before any is asked about. */
export class SymlinkSet {
  private readonly tree = new PathTree();
  private readonly targets = new Map<number, ByteString>();
  private readonly follower: SymlinkFollower;

  /** `spell` gives the form in which the file system compares names. */
  constructor(
    platform: Platform,
    private readonly spell: (path: ByteString) => ByteString = (path) => path,
  ) {
    const symlinkAt = (node: number): ByteString | undefined => this.targets.get(node);
    const links = { tree: this.tree, exists: () => true, isFolder: () => true, symlinkAt };
    this.follower = new SymlinkFollower(links, platform);
  }

  add({ path, target }: Symlink): void {
    this.targets.set(this.tree.add(this.spell(path)), this.spell(target));
  }

  leadsOutside({ path, target }: Symlink): boolean {
    const { tree, spell } = this;
    return this.follower.leadsOutside(tree.parentOf(tree.add(spell(path))), spell(target));
  }
}

/**
 * Gives those of `links` that would lead outside by the rules of any of `sets`, which are empty.
 */
export async function escapingLinks<Link extends Symlink>(
  links: readonly Link[],
  sets: readonly SymlinkSet[],
  pace: Pace,
): Promise<Set<Link>> {
  const escaping = new Set<Link>();
  for (const link of links) {
    if (pace.due()) await pace.pause();
    for (const set of sets) set.add(link);
  }
  for (const link of links) {
    if (pace.due()) await pace.pause();
    if (sets.some((set) => set.leadsOutside(link))) escaping.add(link);
  }
  return escaping;
}

function climbsOut(folder: ByteString, steps: string): boolean {
  let depth = folder === '' ? 0 : folder.split('/').length;
  for (const name of steps.split('/')) {
    if (name === '..') depth--;
    else if (name !== '' && name !== '.') depth++;
    if (depth < 0) return true;
  }
  return false;
}

/** Says whether a target leaves the archive whatever other links there are. */
export function plainlyLeadsOutside(
  folder: ByteString,
  target: ByteString,
  platform: Platform,
): boolean {
  const leadingSteps = /^(?:\.{0,2}(?:\/|$))*/.exec(withSlashes(target, platform))?.[0] ?? '';
  return hasRoot(target, platform) || climbsOut(folder, leadingSteps);
}
