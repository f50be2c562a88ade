// Mutates our own fixtures.
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../../../electron/library/checks.js';
import { read, TarsierError, write } from '../../../../electron/library/index.js';
import { FUZZ_TIMEOUT, fuzzRuns, mutate, mutation } from '../../../support/mutations.js';
import { inPieces, readAll } from '../../../support/reading.js';
import { QUIRKS } from './quirks.js';

const mutant = fc
  .record({
    parents: fc.array(fc.constantFrom(...QUIRKS), { minLength: 1, maxLength: 2 }),
    mutations: fc.array(mutation, { minLength: 1, maxLength: 4 }),
    outer: fc.option(fc.array(mutation, { maxLength: 1 }), { freq: 2 }),
  })
  .map(({ parents, mutations, outer }) => {
    const joined = Buffer.concat(
      parents.map(([, archive], at) => (at === 0 ? archive.subarray(0, -1024) : archive)),
    );
    const archive = mutations.reduce(mutate, joined);
    return outer === null ? archive : outer.reduce(mutate, gzipSync(archive));
  });

async function typedErrorOnly(work: Promise<unknown>) {
  await work.catch((error) => {
    if (!(error instanceof TarsierError) || ['internal', 'io'].includes(error.code)) throw error;
  });
}

test('a mutated archive gives entries or a typed error', FUZZ_TIMEOUT, async () => {
  await fc.assert(
    fc.asyncProperty(mutant, fc.integer({ min: 1, max: 2000 }), async (archive, piece) => {
      const whole = await readAll(archive);
      expect(['internal', 'io']).not.toContain(whole.error?.code);
      await typedErrorOnly(check(read(inPieces(archive, [piece]), { salvage: true })));
      await typedErrorOnly(buffer(write(read(archive), { format: 'pax' })));
      if (whole.error !== undefined) return;
      expect((await readAll(inPieces(archive, [piece]))).entries).toEqual(whole.entries);
      expect((await readAll(write(read(archive)))).entries).toEqual(whole.entries);
    }),
    fuzzRuns(1000),
  );
});
