// Real disks for a test, which only root can mount. Each is given with the way to remove it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LINUX, needs, ROOT } from './needs.js';

const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' }).trim();

function mounted(mount: (place: string, path: string) => void) {
  const place = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tarsier-disk-')));
  const path = join(place, 'disk');
  fs.chmodSync(place, 0o755);
  fs.mkdirSync(path);
  mount(place, path);
  return {
    path,
    remove() {
      run('umount', '--lazy', path);
      fs.rmSync(place, { recursive: true });
    },
  };
}

/** It belongs to root, and lets everyone write, as a stick that was mounted with sudo does. */
export function exfatDisk() {
  needs(LINUX, ROOT, 'mkfs.exfat', 'mount.exfat-fuse');
  return mounted((place, path) => {
    const image = join(place, 'image');
    fs.writeFileSync(image, '');
    fs.truncateSync(image, 128 * 2 ** 20);
    run('mkfs.exfat', image);
    const device = run('losetup', '--find', '--show', image);
    try {
      run('mount.exfat-fuse', device, path);
    } finally {
      // A device that is in use goes when the disk is unmounted.
      run('losetup', '--detach', device);
    }
  });
}

/** `limits` are tmpfs's own, such as `size=1m` or `nr_inodes=100`. */
export function smallDisk(limits: string) {
  needs(LINUX, ROOT);
  return mounted((_place, path) => run('mount', '-t', 'tmpfs', '-o', limits, 'tmpfs', path));
}
