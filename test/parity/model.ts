// The rules for hard links, written a second time and as plainly as they can be. Fronts that share
// one mistake would agree with each other, but not with this.
import type { Stored } from './entries.js';
import { filtered, isFile, normalised, type Tree, valueAt, withFolders } from './tree.js';

/** The files and symlinks that a whole extraction of safe entries must give. */
export function leavesOf(entries: readonly Stored[]): Tree {
  const tree: Tree = {};
  /** By name, the targets of the hard links that name no earlier file or symlink. */
  const waiting = new Map<string, string>();
  const seen: string[] = [];
  const isRealFolder = (path: string) =>
    tree[path] === '/' || (!(path in tree) && seen.some((name) => name.startsWith(`${path}/`)));
  for (const { path, value, hardLinkTarget = '' } of entries) {
    const name = normalised(path);
    seen.push(name);
    const named = withoutDots(normalised(hardLinkTarget), isRealFolder);
    if (value === undefined && named === name && (name in tree || waiting.has(name))) continue;
    const known = value ?? tree[named];
    delete tree[name];
    waiting.delete(name);
    if (value === undefined && (known ?? '/') === '/') waiting.set(name, hardLinkTarget);
    else tree[name] = known!;
  }

  // One may wait for another, so each round settles at least one of those that can be.
  const folders = withFolders(
    Object.fromEntries(entries.map(({ path }) => [normalised(path), ''])),
  );
  const finished = { ...filtered(folders, (_, value) => value === '/'), ...tree };
  for (let round = 0; round < waiting.size; round++) {
    for (const [name, target] of waiting) {
      const value = valueAt(finished, target);
      if (isFile(value)) finished[name] = value!;
    }
  }
  return filtered(finished, (_, value) => value !== '/');
}

/** Takes each `..` out of a path that passes only real folders, as link(2) would. */
function withoutDots(path: string, isRealFolder: (path: string) => boolean): string {
  const steps: string[] = [];
  for (const step of path.split('/')) {
    if (steps.length === 0 ? step === '..' : !isRealFolder(steps.join('/'))) return path;
    if (step === '..') steps.pop();
    else steps.push(step);
  }
  return steps.join('/');
}
