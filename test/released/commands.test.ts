// Every command, flag and exit status of the release, each with what it did there.
import fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeEach, expect, test } from 'vitest';
import { tarsier } from '../support/command.js';
import { needs, UNIX } from '../support/needs.js';
import { file, folder, tar } from '../support/raw-tar.js';
import { readAll } from '../support/reading.js';
import { makeTree, scratch, treeOf } from '../support/scratch.js';
import { FAULTY, GOOD, released, SITE, VARIED } from './samples.js';

const TEXT = 'one\nTwo a.b\n';

const ARCHIVES = {
  'good.tar': GOOD,
  'varied.tar': VARIED,
  'faulty.tar': FAULTY,
  'broken.tar': Buffer.from(tar(file('p/a', '1'), file('p/b'), file('p/c', '3'))).fill(
    1,
    1024,
    1030,
  ),
  'latin.tar': tar(file('p/caf\xe9', 'menu')),
  'rooted.tar': tar(file('p/a', '1'), file('/p/b', '2')),
  'colon.tar': tar(file('p/a:b', '1')),
  'old.tar': tar(folder('p'), file('p/f', 'old\n'), file('p/gone')),
  'new.tar': tar(folder('p'), file('p/f', 'new\n'), file('p/more')),
  'touched.tar': tar(
    folder('p'),
    file('p/f', 'old\n', { mode: 0o600, mtime: 5, uid: 1, gid: 1, uname: 'a', gname: 'b' }),
    file('p/gone'),
  ),
};

let cwd: string;

beforeEach(() => {
  needs(UNIX);
  cwd = makeTree(scratch(), { ...SITE, 'disk/p/f': 'old\n', 'disk/p/gone': '' });
  for (const [name, bytes] of Object.entries(ARCHIVES)) fs.writeFileSync(join(cwd, name), bytes);
});

const run = (line: string, input?: Buffer) =>
  tarsier(line.split(' '), { cwd, input, env: { ...process.env, TZ: 'UTC' } });

const objectsOf = (text: string) => text.match(/.+/g)!.map((line) => JSON.parse(line));

const LONG = /^drwxr-xr-x ada\/staff +0 2020-09-13 12:26 p\/\n.*\n.* p\/l -> a.txt\n.* link to /;
const SUMMARY = 'changed  p/f  (content)\nremoved  p/gone\nadded    p/more\n';

test.for<[string, number, string | RegExp]>([
  ['--version', 0, /^\d+\.\d+\.\d+/],
  ['-V', 0, /^\d+\.\d+\.\d+/],
  ['--help', 0, /^Usage: tarsier/],
  ['-h', 0, /^Usage: tarsier/],
  ['help list', 0, /--sha256/],
  ['list good.tar', 0, 'p/\np/a.txt\np/l\np/h\n'],
  ['list -l good.tar', 0, LONG],
  ['list --long good.tar', 0, LONG],
  ['list --sha256 colon.tar', 0, /^6b86b273ff34fce1\w{48} {2}p\/a:b\n$/],
  ['list latin.tar', 0, 'p/caf\\xe9\n'],
  ['list latin.tar --encoding Latin-1', 0, 'p/café\n'],
  ['list broken.tar', 2, 'p/a\n'],
  ['list broken.tar --salvage', 1, 'p/a\np/c\n'],
  ['list absent.tar', 2, ''],
  ['list good.tar --no-such-flag', 2, ''],
  ['cat good.tar p/l --no-cache', 0, TEXT],
  ['cat latin.tar p/café --encoding Latin-1', 0, 'menu'],
  ['cat good.tar p/absent', 2, ''],
  ['check good.tar --root p --strict', 0, /Safe to extract/],
  ['check good.tar --root q --json', 1, /"code":"tarbomb"/],
  ['check latin.tar --json', 1, /"code":"non-ascii-name","severity":"warning"/],
  ['check latin.tar --encoding Latin-1 --json', 0, /"severity":"note"/],
  ['check latin.tar --encoding Latin-1 --json --strict', 1, /"severity":"note"/],
  ['check colon.tar --json --platform windows', 1, /"code":"invalid-name"/],
  ['check colon.tar --json --platform posix', 1, /^[^\n]*"code":"windows-name"[^\n]*\n$/],
  ['check broken.tar --json', 2, ''],
  ['grep T.o good.tar', 0, 'p/a.txt:2:Two a.b\np/h:2:Two a.b\n'],
  ['grep two good.tar', 1, ''],
  ['grep -il two good.tar', 0, 'p/a.txt\np/h\n'],
  ['grep -F T.o good.tar', 1, ''],
  ['grep --ignore-case --fixed-strings --files-with-matches A.B good.tar', 0, 'p/a.txt\np/h\n'],
  ['grep ( good.tar', 2, ''],
  ['diff old.tar new.tar', 1, `${SUMMARY}\n--- a/p/f\n+++ b/p/f\n@@ -1 +1 @@\n-old\n+new\n`],
  ['diff -q old.tar new.tar', 1, SUMMARY],
  ['diff --brief old.tar new.tar', 1, SUMMARY],
  ['diff old.tar touched.tar --no-times --no-owners --no-modes', 0, ''],
  ['diff touched.tar disk --no-modes', 0, ''],
  ['diff touched.tar disk --no-modes --times --json', 1, /"path":"p\/f","fields":\["mtime"\]/],
  ['diff touched.tar disk --no-modes --owners --json', 1, /"path":"p\/f","fields":\["uid"/],
  ['diff old.tar absent.tar', 2, ''],
  ['extract rooted.tar -C out', 2, ''],
  ['extract good.tar -C site', 2, ''],
  ['rollback site', 2, ''],
  ['create good.tar site', 2, ''],
  ['edit good.tar --remove p/absent', 2, ''],
  ['convert good.tar old.tar', 2, ''],
])('tarsier %s', ([line, status, printed]) => {
  const out = typeof printed === 'string' ? printed : expect.stringMatching(printed);
  expect(run(line)).toMatchObject({ status, out });
});

test.for<[string, number, string]>([
  ['list good.tar --json --sha256', 0, 'list-good.jsonl'],
  ['list varied.tar --json', 0, 'list-varied.jsonl'],
  ['diff old.tar new.tar --json', 1, 'diff-content.jsonl'],
  ['diff old.tar touched.tar --json', 1, 'diff-metadata.jsonl'],
])('tarsier %s has the released fields', ([line, status, recorded]) => {
  const result = run(line);
  expect(result.status).toBe(status);
  expect(objectsOf(result.out)).toMatchObject(objectsOf(released(recorded)));
});

test('check gives each released finding, with its code and severity', () => {
  const { status, out } = run('check faulty.tar --json --platform posix');
  expect(status).toBe(1);
  const expected = objectsOf(released('check-faulty.jsonl'));
  expect(new Set(expected.map(({ code }) => code)).size).toBe(16);
  const wording = { message: expect.any(String), advice: expect.any(String) };
  for (const finding of expected)
    expect(objectsOf(out)).toContainEqual(expect.objectContaining({ ...finding, ...wording }));
});

test.for<[string, number, string, Record<string, string>]>([
  ['good.tar', 0, 'p', { 'a.txt': TEXT, h: TEXT, l: '-> a.txt' }],
  ['good.tar -C out --links copy', 0, 'out/p', { 'a.txt': TEXT, h: TEXT, l: TEXT }],
  ['good.tar p/h --directory out --strip-components 1 --links keep', 0, 'out', { h: TEXT }],
  ['rooted.tar -C out --unsafe stop', 2, 'out/p', { a: '1' }],
  ['rooted.tar -C out --unsafe skip', 1, 'out/p', { a: '1' }],
  ['rooted.tar -C out --unsafe contain', 1, 'out/p', { a: '1', b: '2' }],
  ['broken.tar -C out --salvage', 1, 'out/p', { a: '1', c: '3' }],
  ['latin.tar -C out --encoding Latin-1', 0, 'out/p', { 'caf\xc3\xa9': 'menu' }],
])('tarsier extract %s', ([line, status, folder, tree]) => {
  expect(run(`extract ${line}`).status).toBe(status);
  expect(treeOf(join(cwd, folder))).toEqual(tree);
});

test('rollback undoes a failed extraction', () => {
  expect(run('extract broken.tar -C out').status).toBe(2);
  expect(treeOf(join(cwd, 'out'))).toEqual({ p: '/', 'p/a': '1' });
  expect(run('rollback out').status).toBe(0);
  expect(fs.existsSync(join(cwd, 'out'))).toBe(false);
});

test.for<[string, number, string, string]>([
  ['create o.tgz disk/p --level 1', 0, 'o.tgz', 'disk/p disk/p/f disk/p/gone'],
  ['create old.tar f -C disk/p --force --root top', 0, 'old.tar', 'top top/f'],
  [
    'create o.tar . --directory site --gitignore --exclude *.log --exclude docs/',
    0,
    'o.tar',
    '.gitignore empty home index.html run.sh',
  ],
  ['edit old.tar --remove p/gone --rename p/f=p/g -C disk --add p/f', 0, 'old.tar', 'p p/g p/f'],
  [
    'edit old.tar --rename p/f=p/d/ --directory site --add home',
    0,
    'old.tar',
    'p p/d/f p/gone home',
  ],
  ['edit latin.tar --encoding Latin-1 --rename p/café=p/thé', 0, 'latin.tar', 'p/th\\xe9'],
  ['convert colon.tar old.tar --force --portable', 1, 'old.tar', 'p/a_b'],
  ['convert latin.tar o.tar.xz --portable --encoding Latin-1 --level 1', 0, 'o.tar.xz', 'p/café'],
])('tarsier %s', async ([line, status, output, paths]) => {
  expect(run(line).status).toBe(status);
  const { entries } = await readAll(join(cwd, output));
  expect(entries.map(({ path, pathHex }) => path ?? spelled(pathHex!)).join(' ')).toBe(paths);
});

const spelled = (hex: string) => Buffer.from(hex, 'hex').toString('latin1').replace('é', '\\xe9');

test('create --preserve keeps modes and hard links, in the format that is asked for', async () => {
  fs.chmodSync(join(cwd, 'disk/p/f'), 0o600);
  fs.linkSync(join(cwd, 'disk/p/f'), join(cwd, 'disk/p/h'));
  const { entries } = await readAll(run('create - f h -C disk/p --preserve --format gnu').bytes);
  expect(entries).toMatchObject([{ mode: 0o600, format: 'gnu' }, { type: 'hardlink' }]);
});

test('a dash is standard input or output, and convert keeps the bytes of the tar', () => {
  expect(run('convert - o.tar.gz', GOOD).status).toBe(0);
  expect(gunzipSync(fs.readFileSync(join(cwd, 'o.tar.gz')))).toEqual(GOOD);
  expect(run('convert o.tar.gz -').bytes).toEqual(GOOD);
  expect(run('cat - p/h', GOOD).out).toBe(TEXT);
});
