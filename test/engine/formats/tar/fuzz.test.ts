// Mutates our own fixtures. FUZZ_SECONDS runs it for a time instead of a count; FUZZ_SEED varies it.
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../../../electron/library/checks.js';
import { read, TarsierError, write } from '../../../../electron/library/index.js';
import { withChecksum } from '../../../support/raw-tar.js';
import { inPieces, readAll } from '../../../support/reading.js';
import { QUIRKS } from './quirks.js';

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
const seed = Number(process.env.FUZZ_SEED ?? 3);

const FIELD_STARTS = [0, 100, 108, 124, 125, 134, 136, 156, 157, 257, 329, 345, 386, 398, 482, 483];
const TELLING = [
  ...'xgXLKSDV01257 \0\n=,-./\x80\xff',
  '../',
  '77777777777',
  '99999999999999999999',
  '\xff'.repeat(12),
  'ustar  \0',
  '10 size=1\n',
];

const mutation = fc.record({
  kind: fc.constantFrom('overwrite', 'overwrite', 'overwrite', 'insert', 'remove', 'cut', 'repeat'),
  block: fc.nat(12),
  offset: fc.oneof(fc.constantFrom(...FIELD_STARTS), fc.nat(120), fc.nat(511)),
  bytes: fc.oneof(
    fc.constantFrom(...TELLING).map((text) => Buffer.from(text, 'latin1')),
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
  ),
});

type Mutation = typeof mutation extends fc.Arbitrary<infer Value> ? Value : never;

function mutate(archive: Buffer, { kind, block, offset, bytes }: Mutation) {
  const start = (block % Math.max(1, archive.length >> 9)) * 512;
  const at = (start + offset) % (archive.length + 1);
  const splice = (from: number, to: number, put: Uint8Array = Buffer.alloc(0)) =>
    Buffer.concat([archive.subarray(0, from), put, archive.subarray(to)]);
  if (kind === 'cut') return splice(at, archive.length);
  if (kind === 'insert') return splice(at, at, bytes);
  if (kind === 'remove') return splice(start, start + 512);
  if (kind === 'repeat') return splice(start, start, archive.subarray(start, start + 1024));
  const changed = splice(at, at + bytes.length, bytes);
  // With a good checksum the damage gets past the first gate.
  const head = changed.subarray(start, start + 512);
  if (head.length === 512 && head.includes('ustar')) withChecksum(head);
  return changed;
}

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

test(
  'a mutated archive gives entries or a typed error',
  { timeout: (seconds + 120) * 1000 },
  async () => {
    let runs = 0;
    await fc.assert(
      fc.asyncProperty(mutant, fc.integer({ min: 1, max: 2000 }), async (archive, piece) => {
        runs++;
        const whole = await readAll(archive);
        expect(['internal', 'io']).not.toContain(whole.error?.code);
        await typedErrorOnly(check(read(inPieces(archive, [piece]), { salvage: true })));
        await typedErrorOnly(buffer(write(read(archive), { format: 'pax' })));
        if (whole.error !== undefined) return;
        expect((await readAll(inPieces(archive, [piece]))).entries).toEqual(whole.entries);
        expect((await readAll(write(read(archive)))).entries).toEqual(whole.entries);
      }),
      seconds > 0
        ? { seed, numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 }
        : { seed, numRuns: 1000 },
    );
    if (seconds > 0) console.log(`${runs} archives tried`);
  },
);
