// The small files of a plain tar on disk are read by the threads that write them.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type Check, extract } from '../../../../electron/library/index.js';
import { needs, UNIX } from '../../../support/needs.js';
import { file, hardlink, pax, tar } from '../../../support/raw-tar.js';
import { scratch, treeOf } from '../../../support/scratch.js';

const COUNT = 1800;
const sizeOf = (at: number) => (at % 400 === 399 ? 2 ** 20 : (at * 37) % 3000);
const contentOf = (at: number) => `${at} `.repeat(sizeOf(at)).slice(0, sizeOf(at));
const FILES = Array.from({ length: COUNT }, (_, at) => [`f${at}`, contentOf(at)] as const);
const PARTS = FILES.map(([name, content]) => file(name, content));

function stored(bytes: Buffer) {
  const archive = join(scratch(), 'a.tar');
  fs.writeFileSync(archive, bytes);
  return archive;
}

/** Gives a check that finds nothing, and runs `action` when the entry `name` comes. */
function on(name: string, action: () => void): Check {
  return {
    name: 'meanwhile',
    inspect({ path }) {
      if (path === name) action();
      return [];
    },
  };
}

test('each file gets its own content, also one that has to be renamed', async () => {
  const long = [pax({ path: 'x'.repeat(300) }), file('long', 'renamed')];
  const parts = [...PARTS.slice(0, 1500), ...long, ...PARTS.slice(1500), hardlink('h', 'f1799')];
  const out = scratch();
  await extract(stored(tar(...parts)), out);
  expect(treeOf(out)).toEqual({
    ...Object.fromEntries(FILES),
    ['x'.repeat(255)]: 'renamed',
    h: contentOf(1799),
  });
});

test('of one that is cut off, the whole files stay', async () => {
  const out = scratch();
  const cut = Buffer.concat([
    ...PARTS.slice(0, 300),
    file('cut', 'x'.repeat(600)).subarray(0, 900),
  ]);
  await expect(extract(stored(cut), out)).rejects.toMatchObject({ code: 'truncated' });
  expect(treeOf(out)).toEqual(Object.fromEntries(FILES.slice(0, 300)));
});

test('it may be deleted meanwhile', async () => {
  needs(UNIX);
  const [archive, out] = [stored(tar(...PARTS)), scratch()];
  await extract(archive, out, { checks: [on('f200', () => fs.rmSync(archive))] });
  expect(treeOf(out)).toEqual(Object.fromEntries(FILES));
});

test.each([
  ['shortened', (archive: string) => fs.truncateSync(archive, 512)],
  ['written to', (archive: string) => fs.appendFileSync(archive, 'more')],
])('if it is %s before the last files are read, that is an error', async (_how, change) => {
  const archive = stored(tar(...PARTS.slice(0, 200)));
  const checks = [on('f199', () => change(archive))];
  await expect(extract(archive, scratch(), { checks })).rejects.toMatchObject({ code: 'changed' });
});
