import type { ByteString } from '../base/byte-string.js';
import { folderOf, hasRoot, type Platform, withSlashes } from './path.js';
import { PathTree, ROOT } from './path-tree.js';

export interface Symlink {
  /** Normalised. */
  readonly path: ByteString;
  readonly target: ByteString;
}

const OUTSIDE = -1;
const LOOP = -2;

/** A target being followed: `node` is where the components before `step` have led. */
interface Walk {
  readonly link: number | undefined;
  readonly names: readonly string[];
  step: number;
  node: number;
}

/**
 * Follows targets through a set of symlinks, as the system would. Any name that is not a link is
 * taken for a folder, which errs on the safe side. Each link is resolved once, and without
 * recursion, so neither long chains nor loops cost much.
 */
export class LinkGraph {
  private readonly tree = new PathTree();
  private readonly targets = new Map<number, ByteString>();
  private readonly resolved = new Map<number, number>();

  /** `spell` gives the form in which the file system compares names. */
  constructor(
    links: Iterable<Symlink>,
    private readonly platform: Platform,
    private readonly spell: (path: ByteString) => ByteString = (path) => path,
  ) {
    for (const { path, target } of links) this.targets.set(this.tree.add(spell(path)), target);
  }

  /** Where `target` leads from `folder`. */
  resolve(folder: ByteString, target: ByteString): { path: ByteString } | 'outside' | 'loop' {
    const node = this.follow(folder, target);
    if (node === OUTSIDE) return 'outside';
    return node === LOOP ? 'loop' : { path: this.tree.pathOf(node) };
  }

  leadsOutside(folder: ByteString, target: ByteString): boolean {
    if (this.follow(folder, target) === OUTSIDE) return true;
    // Windows cancels `name/..` before it looks whether the name is a link.
    return (
      this.platform === 'windows' && climbsOut(folder, withSlashes(target, 'windows').split('/'))
    );
  }

  symlinkLeadsOutside({ path, target }: Symlink): boolean {
    return this.leadsOutside(folderOf(path), target);
  }

  private follow(folder: ByteString, target: ByteString): number {
    const waiting: Walk[] = [];
    let walk = this.walk(undefined, this.tree.add(this.spell(folder)), target);
    for (;;) {
      const name = walk.node < 0 ? undefined : walk.names[walk.step++];
      if (name === undefined) {
        if (walk.link !== undefined) this.resolved.set(walk.link, walk.node);
        const outer = waiting.pop();
        if (outer === undefined) return walk.node;
        outer.node = walk.node;
        walk = outer;
      } else if (name === '..') {
        walk.node = walk.node === ROOT ? OUTSIDE : this.tree.parentOf(walk.node);
      } else if (name !== '' && name !== '.') {
        const child = this.tree.addChild(walk.node, name);
        const inner = this.resolved.has(child) ? undefined : this.targets.get(child);
        if (inner === undefined) {
          walk.node = this.resolved.get(child) ?? child;
        } else {
          // Whatever meets this link again before it is resolved is going round in a circle.
          this.resolved.set(child, LOOP);
          waiting.push(walk);
          walk = this.walk(child, walk.node, inner);
        }
      }
    }
  }

  private walk(link: number | undefined, from: number, target: ByteString): Walk {
    const names = this.spell(withSlashes(target, this.platform)).split('/');
    return { link, names, step: 0, node: hasRoot(target, this.platform) ? OUTSIDE : from };
  }
}

function climbsOut(folder: ByteString, names: readonly string[]): boolean {
  let depth = folder === '' ? 0 : folder.split('/').length;
  return names.some(
    (name) => (depth += name === '..' ? -1 : Number(name !== '' && name !== '.')) < 0,
  );
}

/** Whether a target leaves the archive whatever other links there are. */
export function plainlyLeadsOutside(
  folder: ByteString,
  target: ByteString,
  platform: Platform,
): boolean {
  const leadingSteps = /^(?:\.{0,2}(?:\/|$))*/.exec(withSlashes(target, platform))?.[0] ?? '';
  return hasRoot(target, platform) || climbsOut(folder, leadingSteps.split('/'));
}
