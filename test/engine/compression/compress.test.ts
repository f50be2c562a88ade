import { availableParallelism } from 'node:os';
import { describe, expect, test, vi } from 'vitest';
import { compress, compressionForName } from '../../../electron/engine/compression/compress.js';
import { COMPRESSIONS } from '../../../shared/compression.js';
import {
  collector,
  encoded,
  expectBytes,
  expectDecodes,
  filter,
  FORMATS,
  helpers,
  MiB,
  mixture,
  noise,
  prose,
} from './support.js';

vi.mock('node:os', { spy: true });

describe.each(FORMATS)('%s', (format) => {
  const { minLevel, maxLevel, defaultLevel } = COMPRESSIONS[format];
  /** Several blocks, and quick to compress. */
  const blocks = format === 'bzip2' ? mixture(MiB) : Buffer.alloc(20 * MiB, prose(20_000));

  async function expectRoundTrip(content: Buffer, level?: number) {
    const packed = await encoded(format, content, { level });
    expectBytes(filter(`${format} -d`, packed), content);
    await expectDecodes(packed, content);
    return packed;
  }

  test.each([0, 1, 10_240])('%i bytes are written without a thread', async (length) => {
    await expectRoundTrip(prose(length));
    expect(helpers.started).toBe(0);
  });

  test.each([minLevel, defaultLevel, maxLevel])(
    'level %i is about as small as from the system’s program',
    async (level) => {
      const content = mixture(MiB);
      const { length } = await expectRoundTrip(content, level);
      expect(length).toBeLessThan(1.05 * filter(`${format} -${level}`, content).length);
    },
  );

  test('noise, which grows, up to the very end of a block', async () => {
    const blockBytes = { gzip: MiB, xz: 4 * MiB, zstd: 8 * MiB, bzip2: 99_980 }[format];
    await expectRoundTrip(noise(blockBytes), minLevel);
  });

  test('the bytes depend neither on the number of cores nor on the writes', async () => {
    const expected = await expectRoundTrip(blocks, minLevel);
    for (const cores of [1, 3]) {
      vi.mocked(availableParallelism).mockReturnValueOnce(cores);
      const sizes = cores === 1 ? [blocks.length] : [1, 99_999, 512];
      helpers.started = 0;
      expectBytes(await encoded(format, blocks, { level: minLevel, sizes }), expected);
      // gzip runs in Node's own pool of threads.
      if (format !== 'gzip') expect(helpers.started).toBe(cores);
    }
  });

  test('an abort in the middle of the work reaches the output', async () => {
    const output = collector();
    const sink = await compress(output, format, { level: minLevel });
    await sink.write(blocks);
    await sink.abort();
    expect(output.state).toBe('aborted');
  });

  test('a failure of the output is passed on', async () => {
    const failure = new Error('the disk is full');
    const output = { ...collector(), write: () => Promise.reject(failure) };
    const sink = await compress(output, format, { level: minLevel });
    await expect(sink.write(blocks).then(() => sink.end())).rejects.toBe(failure);
    await sink.abort();
  });

  test.each([minLevel - 1, maxLevel + 1, 1.5, NaN])('level %d is refused', async (level) => {
    await expect(compress(collector(), format, { level })).rejects.toMatchObject({
      code: 'invalid-argument',
      message: expect.stringContaining(`from ${minLevel} to ${maxLevel}`),
    });
  });
});

test.each([
  ['a.tar', undefined],
  ['backup', undefined],
  ['a.gz/b.tar', undefined],
  ['a.tar.gz', 'gzip'],
  ['A.TGZ', 'gzip'],
  ['a.txz', 'xz'],
  ['a.tar.zst', 'zstd'],
  ['a.tbz2', 'bzip2'],
])('the name %s stands for %s', (name, format) => {
  expect(compressionForName(name)).toBe(format);
});

test.each(['.rar', '.7z', '.lz4', '.Z'])('a name that ends in %s is refused', (extension) => {
  expect(() => compressionForName(`a.tar${extension}`)).toThrow(`cannot write ${extension} files`);
});
