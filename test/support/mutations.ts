// Damages archives for the fuzzers. FUZZ_SECONDS runs each for a time instead of a count, and
// FUZZ_SEED varies it.
import fc from 'fast-check';
import { withChecksum } from './raw-tar.js';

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

export const mutation = fc.record({
  kind: fc.constantFrom('overwrite', 'overwrite', 'overwrite', 'insert', 'remove', 'cut', 'repeat'),
  block: fc.nat(12),
  offset: fc.oneof(fc.constantFrom(...FIELD_STARTS), fc.nat(120), fc.nat(511)),
  bytes: fc.oneof(
    fc.constantFrom(...TELLING).map((text) => Buffer.from(text, 'latin1')),
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
  ),
});

type Mutation = typeof mutation extends fc.Arbitrary<infer Value> ? Value : never;

export function mutate(archive: Buffer, { kind, block, offset, bytes }: Mutation) {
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

export const FUZZ_TIMEOUT = { timeout: (seconds + 120) * 1000 };

export const fuzzRuns = (numRuns: number) =>
  seconds > 0 ? { seed, numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 } : { seed, numRuns };
