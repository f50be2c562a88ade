import { describe, expect, test } from 'vitest';
import { decompressFrom } from '../../../electron/engine/compression/decompress.js';
import { needs } from '../../support/needs.js';
import {
  drain,
  encoded,
  expectBytes,
  expectDecodes,
  fileOf,
  filter,
  KiB,
  MiB,
  noise,
  prose,
} from './support.js';

const TEXT = prose(21 * MiB);
const REPEATS = Buffer.alloc(18 * MiB, prose(20_000));

async function scanned(packed: Buffer, content: Buffer) {
  const file = fileOf(packed);
  const { layers, seekPoints } = await expectDecodes(file, content, { seekPoints: true });
  return { file, index: { layers, seekPoints } };
}

const sliced = (content: Buffer, size: number) =>
  Array.from({ length: content.length / size }, (_, n) =>
    content.subarray(n * size, (n + 1) * size),
  );

const CASES: Record<
  string,
  [content: Buffer, pack: (content: Buffer) => Buffer | Promise<Buffer>]
> = {
  'ordinary gzip': [TEXT, (content) => filter('gzip -1', content)],
  'gzip of noise, in stored blocks': [noise(21 * MiB), (content) => filter('gzip -1', content)],
  'gzip in many members': [
    TEXT.subarray(0, 3 * MiB),
    (content) => Buffer.concat(sliced(content, 384 * KiB).map((part) => filter('gzip -1', part))),
  ],
  'our gzip': [TEXT, (content) => encoded('gzip', content, { level: 1 })],
  'our xz': [REPEATS, (content) => encoded('xz', content, { level: 0 })],
  'our zstd': [TEXT, (content) => encoded('zstd', content, { level: 1 })],
  'our bzip2': [TEXT.subarray(0, 2 * MiB), (content) => encoded('bzip2', content, { level: 2 })],
  'xz in blocks': [TEXT.subarray(0, 3 * MiB), (content) => filter('xz -0 -T2', content)],
  'ordinary bzip2': [TEXT.subarray(0, 2 * MiB), (content) => filter('bzip2 -1', content)],
};

test.each(Object.keys(CASES))('%s is read from its seek points', async (name) => {
  const [content, pack] = CASES[name];
  const packed = await pack(content);
  const { index } = await scanned(packed, content);
  expect(index.seekPoints.length).toBeGreaterThanOrEqual(2);

  for (const { input, output } of index.seekPoints) {
    // With all before the point wiped, there is no other way to the bytes.
    const file = fileOf(Buffer.from(packed).fill(0, 0, input));
    for (const offset of [output, output + 70_001]) {
      const read = await drain(decompressFrom(file, index, offset));
      expect(read.error).toBeUndefined();
      expectBytes(read.output, content.subarray(offset));
    }
  }
});

test('a gzip read that starts at a seek point still checks the CRC', async () => {
  const packed = filter('gzip -1', TEXT);
  const { index } = await scanned(packed, TEXT);
  packed[packed.length - 6] ^= 1;
  const { error } = await drain(decompressFrom(fileOf(packed), index, TEXT.length - 10));
  expect(error?.code).toBe('bad-compression');
});

describe.each(['zstd -1', 'xz -0 -T1', 'lz4', 'gzip -1 | gzip -1'])('“%s” cannot seek', (pipe) => {
  const packed = pipe.split(' | ').reduce((bytes, command) => filter(command, bytes), REPEATS);

  test('and is read from its start', async () => {
    const { file, index } = await scanned(packed, REPEATS);
    expect(index.seekPoints).toEqual([]);
    const { output } = await drain(decompressFrom(file, index, 17 * MiB + 1));
    expectBytes(output, REPEATS.subarray(17 * MiB + 1));
    expect((await drain(decompressFrom(file, index, 99 * MiB))).output).toHaveLength(0);
  });

  test('and can be cancelled on the way', async () => {
    const { file, index } = await scanned(packed, REPEATS);
    let looks = 0;
    const signal = {
      get aborted() {
        return ++looks > 3;
      },
    };
    const { error } = await drain(decompressFrom(file, index, 17 * MiB, { signal }));
    expect(error?.code).toBe('cancelled');
  });
});

test('plain data is read from the offset itself', async () => {
  const content = TEXT.subarray(0, MiB);
  const { file, index } = await scanned(content, content);
  expectBytes((await drain(decompressFrom(file, index, 777))).output, content.subarray(777));
});

test.each(['gzip', 'xz -0', 'zstd --no-check', 'bzip2 -1', 'lz4 --no-frame-crc'])(
  'a bit that flips after the scan of %s data is an error before any wrong byte',
  async (command) => {
    needs(command.split(' ')[0]);
    const content = noise(1200 * KiB);
    const packed = filter(command, content);
    const map = await expectDecodes(fileOf(packed), content, { seekPoints: true });
    packed[700 * KiB] ^= 1;
    const offset = 600 * KiB;
    const { output, error } = await drain(decompressFrom(fileOf(packed), map, offset), 200 * KiB);
    expect(error).toMatchObject({ code: 'bad-compression', offset: 512 * KiB });
    expect(output).toHaveLength(0);
    expectBytes(
      (await drain(decompressFrom(fileOf(packed), map, 0), KiB)).output,
      content.subarray(0, KiB),
    );
  },
);
