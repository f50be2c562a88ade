import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { LostRange } from '../../../electron/engine/compression/decoded-source.js';
import {
  decoded,
  expectBytes,
  expectDecodes,
  filter,
  FORMATS,
  KiB,
  mixture,
  open,
  prose,
  streamOf,
} from './support.js';

const SMALL = prose(1500);
const LARGE = prose(800 * KiB);

function withFlip(bytes: Buffer, at: number) {
  const copy = Buffer.from(bytes);
  copy[at] ^= 0x10;
  return copy;
}

async function salvaged(packed: Buffer) {
  const lost: LostRange[] = [];
  return { ...(await decoded(packed, { salvage: (range) => lost.push(range) })), lost };
}

describe.each(FORMATS)('%s', (format) => {
  const small = filter(`${format} -1`, SMALL);
  const large = filter(`${format} -1`, LARGE);

  test('a cut at any byte is an error at that offset, after nothing but good bytes', async () => {
    const isNearAnEnd = (offset: number) => offset < 40 || offset > small.length - 60;
    for (let offset = 2; offset < small.length; offset += isNearAnEnd(offset) ? 1 : 17) {
      const { output, error } = await decoded(small.subarray(0, offset));
      expect(error).toMatchObject({ code: 'truncated', offset });
      expectBytes(output, SMALL.subarray(0, output.length));
    }
  });

  test('so is a cut in a later stream', async () => {
    for (const length of [2, 5, 30]) {
      const { output, error } = await decoded(Buffer.concat([small, small.subarray(0, length)]));
      expect(error).toMatchObject({ code: 'truncated', offset: small.length + length });
      expectBytes(output.subarray(0, SMALL.length), SMALL);
    }
  });

  test('what lies before a cut is given, but for its last block', async () => {
    const { output, error } = await decoded(large.subarray(0, large.length >> 1));
    expect(error?.message).toMatch(
      new RegExp(`^The ${format} data is cut off at byte [\\d,]+\\.$`),
    );
    expect(output.length).toBeGreaterThan(LARGE.length / 2 - 130 * KiB);
    expectBytes(output, LARGE.subarray(0, output.length));
  });

  test('a bad checksum is an error near its offset, after all the bytes', async () => {
    const at = large.length - { gzip: 8, xz: 28, zstd: 4, bzip2: 3 }[format];
    const { output, error } = await decoded(withFlip(large, at));
    expect(error?.code).toBe('bad-compression');
    expect(Math.abs(error!.offset! - at)).toBeLessThan(8);
    expectBytes(output, LARGE);
  });

  test('an error is given again, and never taken for the end', async () => {
    const source = await open(small.subarray(0, -1));
    const readAll = async () => {
      while ((await source.read()) !== undefined);
    };
    await expect(readAll()).rejects.toThrow('cut off');
    await expect(source.read()).rejects.toThrow('cut off');
    await source.close();
  });

  test('damage to the outer of two layers is blamed on that one', async () => {
    const { output, error } = await decoded(filter('gzip', large).subarray(0, -2));
    expect(error?.message).toMatch(/^The gzip data is cut off/);
    expectBytes(output, LARGE);
  });

  test('salvage goes on at the next stream, and says what was lost', async () => {
    const packed = Buffer.concat([small, withFlip(small, small.length >> 1), large]);
    const { output, error, lost } = await salvaged(packed);
    expect(error).toBeUndefined();
    expect(lost).toHaveLength(1);
    expect(lost[0].start).toBeGreaterThanOrEqual(small.length);
    expect(lost[0].end).toBeLessThanOrEqual(2 * small.length);
    expectBytes(output.subarray(0, SMALL.length), SMALL);
    expectBytes(output.subarray(-LARGE.length), LARGE);
  });

  test('salvage looks past junk between streams, and reading without it counts the rest', async () => {
    const packed = Buffer.concat([small, Buffer.from('junk'), small]);
    const { output, lost } = await salvaged(packed);
    expect(lost).toEqual([{ start: small.length, end: small.length + 4 }]);
    expectBytes(output, Buffer.concat([SMALL, SMALL]));
    expect((await expectDecodes(packed, SMALL)).trailingBytes).toBe(4 + small.length);
  });

  test('salvage still reports a cut', async () => {
    const { error } = await salvaged(large.subarray(0, -100));
    expect(error).toMatchObject({ code: 'truncated', offset: large.length - 100 });
  });

  test('a mutation gives the right bytes, or says that something is wrong', async () => {
    const content = mixture(3000);
    const one = filter(format === 'xz' ? 'xz -0 -T2 --block-size=1000' : `${format} -1`, content);
    const sound = Buffer.concat([one, one]);
    // The first bytes are spared: without its magic number, the data is simply not compressed.
    const splice = fc.record({
      at: fc.integer({ min: 6, max: sound.length - 1 }),
      removed: fc.nat(3),
      inserted: fc.uint8Array({ maxLength: 3 }),
    });
    const splices = fc.array(splice, { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(splices, fc.boolean(), async (splices, salvage) => {
      const packed = splices.reduce(
        (bytes, { at, removed, inserted }) =>
          Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]),
        sound,
      );
      let hasLost = false;
      const options = { salvage: salvage ? () => (hasLost = true) : undefined };
      const { output, error, source } = await decoded(streamOf(packed, [999]), options);
      if (error !== undefined) expect(error.offset).toBeLessThanOrEqual(packed.length);
      else if (!hasLost && source.trailingBytes === 0) {
        expectBytes(output, Buffer.concat([content, content]));
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

test.each(['xz -1 -T2 --block-size=100000', 'bzip2 -1'])(
  'salvage loses only the damaged block of “%s”',
  async (command) => {
    const packed = filter(command, LARGE);
    const at = Math.floor(packed.length * 0.55);
    const { output, error, lost } = await salvaged(withFlip(packed, at));
    expect(error).toBeUndefined();
    expect(lost).toHaveLength(1);
    expect(at).toBeGreaterThan(lost[0].start);
    expect(at).toBeLessThan(lost[0].end);
    expectBytes(output.subarray(0, 390_000), LARGE.subarray(0, 390_000));
    expectBytes(output.subarray(-310_000), LARGE.subarray(-310_000));
  },
);
