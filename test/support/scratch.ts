import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tarsier-test-')));
  onTestFinished(() => {
    if (process.platform !== 'win32') execFileSync('chmod', ['-R', 'u+rwX', folder]);
    fs.rmSync(folder, { recursive: true });
  });
  return folder;
}

/** By path, with bytes as Latin-1: a file's content, `/` for a folder, `-> target` for a symlink. */
export function treeOf(root: string, within = ''): Record<string, string> {
  const tree: Record<string, string> = {};
  const onDisk = (name: string) =>
    Buffer.concat([Buffer.from(`${root}/`), Buffer.from(name, 'latin1')]);
  for (const name of fs.readdirSync(onDisk(within), 'latin1')) {
    const path = within + name;
    const stats = fs.lstatSync(onDisk(path));
    if (stats.isDirectory()) Object.assign(tree, { [path]: '/' }, treeOf(root, `${path}/`));
    else if (stats.isSymbolicLink()) tree[path] = `-> ${fs.readlinkSync(onDisk(path), 'latin1')}`;
    else tree[path] = stats.isFile() ? fs.readFileSync(onDisk(path), 'latin1') : '(special)';
  }
  return tree;
}

/** Makes what `treeOf` describes, with names and content as UTF-8. */
export function makeTree(root: string, tree: Record<string, string>) {
  for (const [name, what] of Object.entries(tree)) {
    const path = join(root, name);
    fs.mkdirSync(what === '/' ? path : join(path, '..'), { recursive: true });
    if (what.startsWith('-> ')) fs.symlinkSync(what.slice(3), path);
    else if (what !== '/') fs.writeFileSync(path, what);
  }
  return root;
}

export const modeOf = (path: string) => fs.lstatSync(path).mode & 0o7777;
