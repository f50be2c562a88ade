// Mutates wrappers, lone compressed files, parts and volumes.
import fs from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FUZZ_TIMEOUT, fuzzRuns, mutate, mutation } from '../../support/mutations.js';
import { LINUX, needs } from '../../support/needs.js';
import { installerOf, noise, produce } from '../../support/produced.js';
import { file, tar } from '../../support/raw-tar.js';
import { readAll } from '../../support/reading.js';
import { scratch } from '../../support/scratch.js';

/** The files of one archive, by name. */
type Files = Record<string, Buffer>;

const TAR = tar(file('a', noise(1500)), file('b', 'two'));
const GZIPPED = gzipSync(TAR);

const after = (text: string, ...pieces: Buffer[]) => Buffer.concat([Buffer.from(text), ...pieces]);

const split = (name: string, bytes: Buffer, size: number): Files =>
  Object.fromEntries(
    [0, 1, 2].map((at) => [`${name}.00${at + 1}`, bytes.subarray(at * size, (at + 1) * size)]),
  );

function volumes(format: string): Files {
  const names = [1, 2, 3, 4, 5].map((number) => `v${number}.tar`);
  const folder = produce(
    `tar --format=${format} --mtime=@1 --sort=name -b 1 -cM -L 5 -f ${names.join(' -f ')} d`,
    { 'd/a': 'x'.repeat(6000), 'd/b': 'two' },
  );
  const made = names.filter((name) => fs.existsSync(join(folder, name)));
  return Object.fromEntries(made.map((name) => [name, fs.readFileSync(join(folder, name))]));
}

test('a mutated wrapper, part or volume gives entries or a typed error', FUZZ_TIMEOUT, async () => {
  needs(LINUX, 'tar');
  const samples: Files[] = [
    { 'a.ab': after('ANDROID BACKUP\n5\n1\nnone\n', deflateSync(TAR)) },
    { 'a.ab': after('ANDROID BACKUP\n1\n0\nnone\n', TAR) },
    { 'a.run': installerOf(GZIPPED) },
    { 'a.run': installerOf(TAR, GZIPPED) },
    { 'a.tar.br': brotliCompressSync(TAR) },
    { 'log.br': brotliCompressSync(noise(900).toString('hex')) },
    { 'log.gz': Buffer.concat([gzipSync(noise(900).toString('hex')), gzipSync('more')]) },
    split('a.tar', TAR, 1536),
    split('a.tgz', GZIPPED, 700),
    volumes('gnu'),
    volumes('pax'),
  ];
  const root = scratch();
  const changes = fc.array(fc.tuple(fc.nat(), mutation), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...samples), changes, fc.nat(), async (sample, all, pick) => {
      const [files, names] = [{ ...sample }, Object.keys(sample)];
      const nameAt = (number: number) => names[number % names.length];
      for (const [at, change] of all) files[nameAt(at)] = mutate(files[nameAt(at)], change);
      const folder = fs.mkdtempSync(join(root, 'try'));
      for (const name of names) fs.writeFileSync(join(folder, name), files[name]);
      for (const salvage of [false, true]) {
        const { entries, error } = await readAll(join(folder, nameAt(pick)), { salvage });
        expect(['internal', 'io']).not.toContain(error?.code);
        for (const { size, content } of entries) expect(content?.length ?? size).toBe(size);
      }
      fs.rmSync(folder, { recursive: true });
    }),
    fuzzRuns(250),
  );
});
