// zstd without its addon: through Node's own zstd where this Node has it, and else the program.
import { createRequire } from 'node:module';
import zlib from 'node:zlib';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { compress } from '../../../electron/engine/compression/compress.js';
import { builtInZstd } from '../../../electron/engine/compression/zstd/built-in.js';
import { needs } from '../../support/needs.js';
import * as support from './support.js';

const { collector, decoded, encoded, expectBytes, expectDecodes, filter, helpers, KiB } = support;

vi.mock('node:module', { spy: true });
vi.mock('../../../electron/engine/compression/zstd/built-in.js', { spy: true });

const content = support.mixture(600 * KiB);

beforeEach(() => {
  needs('zstd');
  vi.mocked(createRequire).mockReturnValue(createRequire(`${support.temporaryFolder()}/`));
});
afterEach(() => {
  vi.mocked(builtInZstd).mockReset();
  vi.unstubAllEnvs();
});

const ways = 'createZstdDecompress' in zlib ? ['Node', 'the program'] : ['the program'];

describe.each(ways)('through %s', (way) => {
  beforeEach(() => {
    if (way === 'the program') vi.mocked(builtInZstd).mockReturnValue(undefined);
  });

  test('later frames, skippable frames, padding and junk are handled', async () => {
    const frame = filter('zstd', content);
    const skippable = Buffer.from('502a4d1803000000616263', 'hex');
    const parts = [skippable, frame, Buffer.alloc(700), frame, skippable, Buffer.from('junk')];
    const source = await expectDecodes(Buffer.concat(parts), Buffer.concat([content, content]));
    expect(source.trailingBytes).toBe(4);
    expect(helpers.started).toBe(way === 'Node' ? 0 : 1);
  });

  test('a cut anywhere is an error, after the bytes before it', async () => {
    const frame = filter('zstd', content);
    const packed = Buffer.concat([frame, frame]);
    for (const end of [3, 6, 9, frame.length - 4, frame.length - 1, frame.length + 5000]) {
      const { output, error } = await decoded(packed.subarray(0, end));
      expect(error).toMatchObject({ code: 'truncated', offset: end });
      if (end > frame.length) expectBytes(output.subarray(0, content.length), content);
    }
  });

  test('a wrong checksum is an error', async () => {
    const packed = filter('zstd', content);
    packed[packed.length - 1] ^= 1;
    expect((await decoded(packed)).error?.code).toBe('bad-compression');
  });

  test('a window of 2 GiB is read, and a larger one refused', async () => {
    const packed = filter('zstd --long=31', content);
    await expectDecodes(packed, content);
    packed[5] = (32 - 10) << 3;
    expect((await decoded(packed)).error?.code).toBe('limit');
  });

  test.each([0, 100 * KiB])('%i bytes are written', async (length) => {
    const part = content.subarray(0, length);
    expectBytes(filter('zstd -d', await encoded('zstd', part, { level: 5 })), part);
  });
});

test('with no way to zstd at all, it is refused with the remedies and the rest works', async () => {
  const [zstd, xz] = [filter('zstd', content), filter('xz -0', content)];
  vi.mocked(builtInZstd).mockReturnValue(undefined);
  vi.stubEnv('PATH', support.temporaryFolder());
  const refusal = { code: 'unsupported', message: expect.stringMatching(/zstd addon.*install/) };

  expect((await decoded(zstd)).error).toMatchObject(refusal);
  await expect(compress(collector(), 'zstd')).rejects.toMatchObject(refusal);
  await expectDecodes(xz, content);
});
