// The inputs of these tests. The files in `files` are what release 0.1.0 (commit 6b9e73f) wrote, but
// for layout and the values of one machine. They are never made again by a later release.
import fs from 'node:fs';
import { join } from 'node:path';
import { entry, file, folder, GNU, hardlink, pax, symlink, tar, utf8 } from '../support/raw-tar.js';

export const released = (name: string) =>
  fs.readFileSync(join(import.meta.dirname, 'files', name), 'utf8');

export const SITE = {
  'site/.gitignore': 'ignored\n',
  'site/ignored': 'no',
  'site/debug.log': 'no',
  'site/index.html': 'Hello',
  'site/home': '-> index.html',
  'site/run.sh': 'ok',
  'site/docs/café.txt': 'menu',
  'site/empty': '/',
};

const OWNER = { uid: 1000, gid: 100, uname: 'ada', gname: 'staff' };

export const GOOD = tar(
  folder('p', OWNER),
  file('p/a.txt', 'one\nTwo a.b\n', OWNER),
  symlink('p/l', 'a.txt'),
  hardlink('p/h', 'p/a.txt'),
);

/** One entry for each field of a listing that `GOOD` lacks. */
export const VARIED = tar(
  file('p/caf\xe9', 'x', { magic: GNU }),
  symlink('p/l', 'caf\xe9'),
  pax({ mtime: '1600000000.25' }),
  entry({ name: 'p/tty', type: '3', major: 4, minor: 1 }),
  entry({ name: 'p/disk', type: '4', major: 8, minor: 0 }),
  entry({ name: 'p/pipe', type: '6' }),
  entry({ name: 'p/odd', type: 'Z' }),
  file('p/old', '', { magic: '' }),
);

/** One entry for each finding code. */
export const FAULTY = tar(
  file('p/a'),
  file('/p/absolute'),
  file('p/../parent'),
  pax({ path: 'p/nul\0hidden' }),
  file('p/nul'),
  symlink('p/out', '../../etc'),
  symlink('p/in', 'a'),
  file('p/in/beneath'),
  file('p/a'),
  file('p/setuid', '', { mode: 0o4755 }),
  pax({ size: 0 }),
  entry({ name: 'p/sizes', size: 5 }),
  file('stray'),
  file('p/gnu', '', { magic: GNU }),
  entry({ name: 'p/pipe', type: '6' }),
  file(utf8('p/café')),
  file('p/why?'),
  file('p/A'),
  pax({ path: `p/${'x'.repeat(120)}` }),
  file('p/long'),
  file('p/.DS_Store'),
);
