// What a folder holds, as plain data, and what a path means in it. No engine code is used here.
import { isUtf8 } from 'node:buffer';
import { treeOf } from '../support/scratch.js';

/** By path: a file's content, `/` for a folder, `-> target` for a symlink. */
export type Tree = Record<string, string>;

export const isSymlink = (value: string | undefined) => value?.startsWith('-> ') === true;
export const isFile = (value: string | undefined) =>
  value !== undefined && value !== '/' && !isSymlink(value);

export const isWithin = (path: string, folder: string) => `${path}/`.startsWith(`${folder}/`);
export const depthOf = (path: string) => path.split('/').length - 1;
export const lastName = (path: string) => path.split('/').at(-1)!;
export const folderOf = (path: string) => path.split('/').slice(0, -1).join('/');

export const normalised = (path: string) =>
  path
    .split('/')
    .filter((name) => name !== '' && name !== '.')
    .join('/');

/** Bytes, given as Latin-1, in the spelling of a listing: UTF-8, or else as in `caf\xe9`. */
export function spelled(latin1: string) {
  const bytes = Buffer.from(latin1, 'latin1');
  if (isUtf8(bytes)) return bytes.toString();
  return latin1.replace(/[\x80-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`);
}

/** The reverse of `spelled`. */
export const unspelled = (text: string) =>
  Buffer.from(text)
    .toString('latin1')
    .replace(/\\x(..)/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));

export const treeAt = (folder: string): Tree =>
  Object.fromEntries(Object.entries(treeOf(folder)).map((pair) => pair.map(spelled)));

export const filtered = (tree: Tree, keeps: (path: string, value: string) => boolean): Tree =>
  Object.fromEntries(Object.entries(tree).filter(([path, value]) => keeps(path, value)));

export const moved = (tree: Tree, move: (path: string) => string): Tree =>
  Object.fromEntries(Object.entries(tree).map(([path, value]) => [move(path), value]));

/** Without the first `count` names of each path, and without the paths that have no more. */
export const stripped = (tree: Tree, count: number) =>
  moved(
    filtered(tree, (path) => depthOf(path) >= count),
    (path) => path.split('/').slice(count).join('/'),
  );

export function withFolders(tree: Tree): Tree {
  const folders: Tree = {};
  for (const path of Object.keys(tree))
    for (let at = folderOf(path); at !== ''; at = folderOf(at)) folders[at] = '/';
  return { ...folders, ...tree };
}

type End = { path: string; value: string } | 'missing' | 'loop' | 'outside';

/** The file or folder that a path leads to, as a kernel with no limit on hops would find it. */
export function follow(tree: Tree, path: string, from = '', following: string[] = []): End {
  let end: End = { path: from, value: '/' };
  if (path.startsWith('/')) return 'outside';
  for (const name of path.split('/')) {
    if (end.value !== '/') return 'missing';
    if (name === '' || name === '.') continue;
    if (name === '..' && end.path === '') return 'outside';
    const next: string = name === '..' ? folderOf(end.path) : normalised(`${end.path}/${name}`);
    const value = next === '' ? '/' : tree[next];
    if (value === undefined) return 'missing';
    if (following.includes(next)) return 'loop';
    end = isSymlink(value)
      ? follow(tree, value.slice(3), end.path, [...following, next])
      : { path: next, value };
    if (typeof end === 'string') return end;
  }
  return end;
}

/** A file's content or `/`, wherever the path leads to something. */
export function valueAt(tree: Tree, path: string) {
  const end = follow(tree, path);
  return typeof end === 'string' ? undefined : end.value;
}

/** The paths that go through one symlink to a folder, and end at something beneath it. */
export const pathsThroughLinks = (tree: Tree) =>
  Object.keys(tree).flatMap((link) => {
    const end = follow(tree, link);
    if (!isSymlink(tree[link]) || typeof end === 'string' || end.value !== '/') return [];
    // A link to a folder above it has no end of paths.
    if (end.path === '' || isWithin(link, end.path)) return [];
    const inside = Object.keys(tree).filter((path) => isWithin(path, end.path));
    return inside.map((path) => link + path.slice(end.path.length)).filter((path) => path !== link);
  });
