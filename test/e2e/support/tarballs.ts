import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** By path: a file's content, a file with a mode, or a symbolic link. */
export type Tree = Record<
  string,
  string | Buffer | { text: string; mode: number } | { link: string }
>;

export function writeTree(root: string, tree: Tree): string {
  for (const [name, entry] of Object.entries(tree)) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof entry === 'string' || Buffer.isBuffer(entry)) writeFileSync(path, entry);
    else if ('link' in entry) symlinkSync(entry.link, path);
    else writeFileSync(path, entry.text, { mode: entry.mode });
  }
  return root;
}

/** Has the system's tar pack a tree, compressed as the name says. */
export function makeTarball(archive: string, tree: Tree, options: string[] = []): string {
  const source = writeTree(mkdtempSync(`${archive}-`), tree);
  const tops = new Set(Object.keys(tree).map((name) => name.split('/')[0]!));
  const args = [
    '-caf',
    archive,
    '--format=ustar',
    '--sort=name',
    ...options,
    '-C',
    source,
    ...tops,
  ];
  execFileSync('tar', args, { stdio: 'pipe' });
  rmSync(source, { recursive: true });
  return archive;
}

/** Has the system's tar unpack an archive into a new folder. */
export function untar(archive: string, folder: string): string {
  mkdirSync(folder);
  execFileSync('tar', ['-xf', archive, '-C', folder]);
  return folder;
}

export function namesIn(archive: string): string[] {
  return execFileSync('tar', ['-tf', archive], { encoding: 'utf8' }).trimEnd().split('\n');
}

/** Throws, with the differences, unless two folders hold the same. */
export function assertSameTree(a: string, b: string): void {
  execFileSync('diff', ['-r', '--no-dereference', a, b], {
    stdio: ['ignore', 'inherit', 'inherit'],
  });
}
