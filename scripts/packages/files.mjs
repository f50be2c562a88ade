import * as fs from 'node:fs';
import { dirname, join } from 'node:path';

/**
 * @param {string} root
 * @param {Record<string, string | Buffer>} files The content of each, by its path under `root`.
 */
export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), content);
  }
}

/**
 * Gives every file and folder beneath `root`, in a fixed order.
 *
 * @param {string} root
 */
export function contentsOf(root) {
  return fs
    .readdirSync(root, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => ({ name, path: join(root, name), stats: fs.lstatSync(join(root, name)) }));
}

/**
 * Lets every user read and run what is under `root`, whatever the builder's umask was.
 *
 * @param {string} root
 */
export function openToAll(root) {
  fs.chmodSync(root, 0o755);
  for (const { name, path, stats } of contentsOf(root)) {
    const isProgram = (stats.mode & 0o100) !== 0 && !/\.(so(\.\d+)*|node)$/.test(name);
    fs.chmodSync(path, stats.isDirectory() || isProgram ? 0o755 : 0o644);
  }
}
