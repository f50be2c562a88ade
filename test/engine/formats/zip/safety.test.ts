import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../../../electron/library/checks.js';
import { read } from '../../../../electron/library/index.js';
import { tarsier } from '../../../support/command.js';
import { needs } from '../../../support/needs.js';
import { type Member, zip, zipLink } from '../../../support/raw-zip.js';
import { readAll } from '../../../support/reading.js';
import { scratch, treeOf } from '../../../support/scratch.js';

const A = { name: 'r/a', content: 'one two three' };

async function codesOf(...members: Member[]) {
  const findings = await check(read(zip(...members)));
  return [...new Set(findings.map(({ code }) => code))];
}

test.each<[string, Member[], string[]]>([
  ['a path too long for ustar', [{ name: `r/${'n'.repeat(120)}` }], []],
  ['a data descriptor', [{ ...A, flags: 8 }], []],
  ['another name in the local header', [{ ...A, local: { name: 'r/b' } }], ['ambiguous-header']],
  ['another size there', [{ ...A, local: { size: 1 } }], ['ambiguous-header']],
  ['another method there', [{ ...A, local: { method: 0 } }], ['ambiguous-header']],
  ['shared data', [A, { ...A, name: 'r/b', sharesWith: 0 }], ['overlapping-data']],
  [
    'data that runs into the next entry',
    [{ ...A, packedSize: 40 }, { name: 'r/b' }],
    ['overlapping-data'],
  ],
])('the findings for %s', async (_, members, codes) => {
  expect(await codesOf(...members)).toEqual(codes);
});

test.each<[string, Member[]]>([
  ['a name that leads out', [{ name: '../evil', content: 'x' }]],
  ['a link that leads out', [zipLink('r/l', '../../..'), { name: 'r/l/evil', content: 'x' }]],
  ['shared data', [A, { ...A, name: 'r/b', sharesWith: 0 }]],
])('extraction refuses %s', (_, members) => {
  const work = scratch();
  fs.writeFileSync(join(work, 'a.zip'), zip(...members));
  expect(tarsier(['extract', 'a.zip', '-C', 'out/in'], { cwd: work }).status).toBe(2);
  expect(Object.keys(treeOf(work)).filter((path) => /evil|r\/b/.test(path))).toEqual([]);
});

test.each<[string, Member, RegExp]>([
  ['a wrong CRC', { ...A, crc: 1 }, /“r\/a” is damaged: its CRC/],
  ['a wrong CRC on no content', { name: 'r/a', crc: 1 }, /its CRC/],
  ['more than the stated size', { ...A, size: 3 }, /more than the 3 bytes/],
  ['less than the stated size', { ...A, size: 99 }, /less than the 99 bytes/],
  ['an unknown method', { ...A, method: 14 }, /compressed with LZMA/],
])('%s is named, and gives no content', async (_, member, message) => {
  const { entries, error } = await readAll(zip(member));
  expect(entries).toEqual([]);
  expect(error?.message).toMatch(message);
});

test('a zip that is cut off says so, and salvage finds its entries', async () => {
  const whole = zip(A, { name: 'r/b', content: 'two', flags: 8 });
  const cut = whole.subarray(0, whole.indexOf('PK\x01\x02'));
  expect((await readAll(cut)).error).toMatchObject({ code: 'truncated', offset: cut.length });
  const { entries, notices } = await readAll(cut, { salvage: true });
  expect(entries.map(({ content }) => content)).toEqual([A.content, 'two']);
  expect(notices).toMatchObject([{ kind: 'lost' }]);
});

test('a zip with a program in front and padding behind is read', async () => {
  const file = join(scratch(), 'setup');
  fs.writeFileSync(file, Buffer.concat([Buffer.from('#!/bin/sh\n'), zip(A), Buffer.alloc(4096)]));
  expect(await readAll(file)).toMatchObject({ entries: [{ content: A.content }], notices: [] });
});

test('both ends of a split zip say how to join it', async () => {
  needs('zip');
  const work = scratch();
  fs.writeFileSync(join(work, 'large'), 'content '.repeat(20_000));
  execSync('zip -q0 -s 64k a.zip large', { cwd: work });
  for (const part of ['a.zip', 'a.z01']) {
    expect((await readAll(join(work, part))).error?.message).toMatch(/split zip.*whole.zip”\.$/);
  }
});

test.each([5, 50])(
  'no entry is missed where the directory is %i bytes longer than stated',
  async (bytes) => {
    const made = zip(A, { name: 'r/bb' });
    const sizeAt = made.length - 10;
    made.writeUInt32LE(made.readUInt32LE(sizeAt) - bytes, sizeAt);
    expect((await readAll(made)).entries.map(({ path }) => path)).toEqual(['r/a', 'r/bb']);
  },
);
