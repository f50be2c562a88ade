import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { storedSourceOf } from '../../../electron/engine/read/archive-source.js';
import { looksLikeArchive } from '../../../electron/engine/read/format-table.js';
import { IndexCache } from '../../../electron/engine/read/indexed/cache.js';
import { extract } from '../../../electron/library/index.js';
import { LIMITS } from '../../../shared/limits.js';
import { tarsier } from '../../support/command.js';
import { archiveAt } from '../../support/indexing.js';
import { LINUX, needs } from '../../support/needs.js';
import { FILES, filesIn, noise, produce, whole } from '../../support/produced.js';
import { entry, file, tar } from '../../support/raw-tar.js';
import { scratch } from '../../support/scratch.js';

beforeEach(() => needs(LINUX, 'tar', 'split', 'xz', 'zstd', 'zip'));

const TAR = 'tar --sort=name';
const archivesIn = (folder: string) =>
  fs
    .readdirSync(folder)
    .filter((name) => name !== 'd')
    .sort()
    .map((name) => join(folder, name));

const volumes = (options: string, name = (number: number) => `v${number}.tar`) =>
  `${TAR} ${options} -cM -L 70 ${[1, 2, 3, 4].map((number) => `-f ${name(number)}`).join(' ')} d`;

describe.each([
  `${TAR} -czf - d | split -b 70000 - d.tar.gz.`,
  `${TAR} -czf - d | split -b 70000`,
  `${TAR} -czf - d | split -b 5000 - d.tgz_`,
  `${TAR} -cJf - d | split -b 70000 -d - d.tar.xz.`,
  `${TAR} --zstd -cf - d | split -b 70000 --numeric-suffixes=1 -a 3 - d.tar.zst.`,
  `${TAR} -cf - d | split -b 70001 --numeric-suffixes=1 - d.tar.part`,
  `${TAR} -cf - d | split -b 70000 -d --additional-suffix=.part - d.tar.`,
  `${TAR} -cf - d | split -b 61440 - between.tar.`,
  `zip -qr - d | split -b 70000 --numeric-suffixes=1 -a 3 - d.zip.`,
  volumes('--format=gnu'),
  volumes('--format=pax'),
  volumes('--format=gnu -V label', (number) => `backup.tar.${number}`),
  volumes('--format=pax -V label', (number) => (number > 1 ? `a.tar-${number}` : 'a.tar')),
])('%s', (script) => {
  test('is read whole from its first, second and last part', async () => {
    const parts = archivesIn(produce(script));
    expect(parts.length).toBeGreaterThan(2);
    for (const part of [parts[0], parts[1], parts.at(-1)])
      expect(await filesIn(part), part).toEqual(whole());
  });

  test('names a missing part before anything is written', async () => {
    const parts = archivesIn(produce(script));
    const destination = join(scratch(), 'out');
    for (const missing of [parts[0], parts[1], parts.at(-1)]) {
      const given = missing === parts[0] ? parts[1] : parts[0];
      fs.renameSync(missing, `${destination}.away`);
      await expect(extract(given, destination), missing).rejects.toThrow(
        missing.slice(missing.lastIndexOf('/') + 1),
      );
      expect(fs.existsSync(destination) ? fs.readdirSync(destination) : []).toEqual([]);
      fs.renameSync(`${destination}.away`, missing);
    }
  });
});

test.each([
  `${TAR} -czf - d | split -b 70000 - backup`,
  `${TAR} -cf - d | split -b 70000 - backup`,
  `${TAR} -czf - d | split -b 70001 -a 1 - d.tgz.`,
  `${TAR} -cf - d | split -b 70000 -d --additional-suffix=.tar - d.`,
  `${TAR} -czf - d | split -b 70000 --additional-suffix=.tar.gz - d-`,
  `${TAR} -czf w d; split -n 2 -d -a 1 w d.tgz.; rm w`,
])('%s is joined for its sizes, though the names say little', async (script) => {
  for (const part of archivesIn(produce(script)))
    expect(await filesIn(part), part).toEqual(whole());
});

test.each([
  ['backup', ''],
  ['d.', '-d --additional-suffix=.tar'],
  ['d.tar.', ''],
])('parts named %s… are joined where each begins with a header', async (prefix, options) => {
  const files = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`d/${at}`, 'x']));
  const script = `tar -b 1 -cf - d/* | split -b 1024 ${options} - ${prefix}`;
  const parts = archivesIn(produce(script, files));
  for (const part of [parts[0], parts[28]]) expect(await filesIn(part), part).toEqual(whole(files));
});

test('parts that are numbered in hexadecimal are refused, and not called corrupt', () => {
  const [first] = archivesIn(produce(`${TAR} -czf - d | split -b 9000 -x - d.tgz.`));
  expect(() => storedSourceOf(first)).toThrow(/hexadecimal/);
});

test('a whole archive is not joined to a failed download beside it', async () => {
  const folder = produce(`
    ${TAR} -czf a.tgz.1 d; echo '<html>Not found</html>' >a.tgz.2
    ${TAR} -cf b.tar.2 d; head -c 8192 b.tar.2 >b.tar.1`);
  for (const name of ['a.tgz.1', 'b.tar.2'])
    expect(storedSourceOf(join(folder, name)).files, name).toHaveLength(1);
  expect((await filesIn(join(folder, 'a.tgz.2'))).error).toContain('web page');
});

test('whole archives whose folders state a size are not joined', () => {
  const work = scratch();
  const bytes = tar(entry({ name: 'r/', type: '5', size: 4096 }), file('r/a', 'one'));
  for (const name of ['a.tar.1', 'a.tar.2']) fs.writeFileSync(join(work, name), bytes);
  expect(storedSourceOf(join(work, 'a.tar.2')).files).toHaveLength(1);
});

test('a plain tar is joined wherever it is cut', async () => {
  const files = {
    a: 'one',
    zeros: '\0'.repeat(3000),
    'inner.tar': tar(file('x', 'y'), file('z', 'w')).toString('latin1'),
    last: noise(700).toString('latin1'),
  };
  const bytes = tar(...Object.entries(files).map(([name, body]) => file(name, body)));
  const sizes = fc.oneof(
    fc.integer({ min: 1, max: 16 }).map((blocks) => blocks * 512),
    fc.integer({ min: 300, max: 6000 }),
  );
  await fc.assert(
    fc.asyncProperty(sizes, fc.nat(), async (size, pick) => {
      const folder = scratch();
      const count = Math.ceil(bytes.length / size);
      const part = (at: number) => join(folder, `a.tar.${String(at + 1).padStart(3, '0')}`);
      for (let at = 0; at < count; at++)
        fs.writeFileSync(part(at), bytes.subarray(at * size, (at + 1) * size));
      expect(await filesIn(part(pick % count))).toEqual(whole(files));
    }),
    { seed: 15, numRuns: 60 },
  );
});

test.each([
  ['backup.tar.', ''],
  ['backup.tar.00', ''],
  ['backup.tgz.', '-z'],
  ['backup.tgz.00', '-z'],
])('whole archives named %s1, 2, 3 are never joined', async (prefix, options) => {
  const folder = produce(
    `n=0; for f in a b c; do n=$((n+1)); tar ${options} -cf ${prefix}$n d/$f; done`,
  );
  for (const [at, [name, content]] of Object.entries(FILES).entries())
    expect(await filesIn(join(folder, `${prefix}${at + 1}`))).toEqual(whole({ [name]: content }));
});

describe.each(['gnu', 'pax'])('%s volumes', (format) => {
  const names = ['one', 'two', 'three', 'four'];
  const script = volumes(`--format=${format}`, (number) => names[number - 1]);

  test('are joined in the order given, whatever their names', async () => {
    const folder = produce(script);
    const [first, ...rest] = names.map((name) => join(folder, name));
    expect(await filesIn(first, { with: rest })).toEqual(whole());
    expect((await filesIn(first, { with: rest.toReversed() })).error).toContain('in order');
  });

  test('are joined wherever one ends: among headers, in data, or between entries', async () => {
    const files = Object.fromEntries(
      Array.from({ length: 150 }, (_, at) => [
        `d/${at}${'n'.repeat((at % 3) * 60)}`,
        at % 4 === 0 ? '' : noise((at * 37) % 1100, at).toString('base64'),
      ]),
    );
    const folder = produce(
      `${TAR} --format=${format} -cM -L 10 $(seq -f '-f v%g.tar' 99) d`,
      files,
    );
    const all = archivesIn(folder);
    expect(all.length).toBeGreaterThan(20);
    for (const volume of [all[0], all[15]]) expect(await filesIn(volume)).toEqual(whole(files));

    const alone = join(scratch(), 'alone');
    for (const volume of all) {
      fs.copyFileSync(volume, alone);
      const { files: found, error = '' } = await filesIn(alone);
      expect(error, volume).not.toContain('checksum');
      for (const [name, content] of Object.entries(found)) expect(content).toBe(files[name] ?? '');
    }
  });

  test('are not joined when their numbers are mixed up', async () => {
    const folder = produce(
      volumes(`--format=${format}`, (number) => `v${[1, 2, 4, 3][number - 1]}.tar`),
    );
    expect((await filesIn(join(folder, 'v1.tar'))).error).toContain('“v3.tar” does not go on');
  });

  test('say what they are when alone, and give no fragment as a file', async () => {
    const folder = produce(script);
    expect((await filesIn(join(folder, 'one'))).error).toContain('multi-volume');
    expect((await filesIn(join(folder, 'two'))).error).toContain('multi-volume');
    expect(await filesIn(join(folder, 'four'))).toEqual({
      ...whole({ 'd/c': FILES['d/c'] }),
      notices: [expect.stringMatching(/^skipped: .*multi-volume.*“d\/b”/)],
    });
    const { status, out, err } = tarsier(['cat', 'four', 'd/b'], { cwd: folder });
    expect({ status, out }).toEqual({ status: 2, out: '' });
    expect(err).toContain('multi-volume');
  });
});

test.each([`${TAR} -czf - d | split -b 70000 - d.tar.gz.`, volumes('--format=pax')])(
  'the cached index serves any part of %s',
  async (script) => {
    const parts = archivesIn(produce(script));
    const cache = new IndexCache({ folder: join(scratch(), 'cache'), minArchiveBytes: 0 });
    const scanned = archiveAt(parts[0]);
    await scanned.fill({ cache });
    scanned.store();

    const loaded = archiveAt(parts[2]);
    expect(loaded.loadFrom(cache.slotFor(loaded.source), {})).toBe(true);
    expect((await loaded.read(2, 5000, 150_000)).toString()).toBe(
      FILES['d/b'].slice(5000, 155_000),
    );

    fs.appendFileSync(parts.at(-1), Buffer.alloc(512));
    const changed = archiveAt(parts[0]);
    expect(changed.loadFrom(cache.slotFor(changed.source), {})).toBe(false);
  },
);

test('salvage reads up to a missing part, and a dropped part opens to say which it is', async () => {
  const folder = produce(`${TAR} -czf - d | split -b 70000 - d.tgz.; rm d.tgz.ab`);
  const { files, notices } = await filesIn(join(folder, 'd.tgz.aa'), { salvage: true });
  expect(files['d/a']).toBe(FILES['d/a']);
  expect(await looksLikeArchive(join(folder, 'd.tgz.ac'))).toBe(true);
  const { status, err } = tarsier(['extract', 'd.tgz.aa', '--salvage', '-C', 'out'], {
    cwd: folder,
  });
  expect(status).toBe(1);
  expect(notices.join() + err).toMatch(/“d.tgz.ab” is missing.*cannot be known/);
});

test('parts are not edited in place, nor replaced by their own copy', () => {
  const cwd = produce(`${TAR} -cf - d | split -b 70000 - d.tar.`);
  expect(tarsier(['edit', 'd.tar.aa', '--remove', 'd/a'], { cwd }).err).toContain('several parts');
  expect(tarsier(['convert', 'd.tar.aa', 'd.tar.ab', '-f'], { cwd }).status).toBe(2);
  expect(tarsier(['convert', 'd.tar.ab', 'whole.tar'], { cwd }).status).toBe(0);
  const parts = archivesIn(cwd).filter((path) => path.includes('d.tar.'));
  const joined = Buffer.concat(parts.map((part) => fs.readFileSync(part)));
  expect(fs.readFileSync(join(cwd, 'whole.tar')).equals(joined)).toBe(true);
});

test('the limit on parts is named, and as many as it allows are joined', () => {
  const folder = produce(
    `${TAR} -czf - d | head -c ${(LIMITS.parts + 1) * 4} | split -b 4 -d -a 5 - p.`,
  );
  expect(() => storedSourceOf(join(folder, 'p.00000'))).toThrow('more than 10,000 parts');
  fs.rmSync(join(folder, `p.${LIMITS.parts}`));
  expect(storedSourceOf(join(folder, 'p.00000')).files).toHaveLength(LIMITS.parts);
});
