import { crc32, deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  decoded,
  drain,
  expectBytes,
  expectDecodes,
  fileOf,
  filter,
  FORMATS,
  helpers,
  KiB,
  MiB,
  mixture,
  noise,
  open,
  prose,
  streamOf,
} from './support.js';

const SMALL = mixture(6000);
const LARGE = mixture(3 * MiB);

function uint32(value: number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function skippableFrame(length: number) {
  return Buffer.concat([uint32(0x184d2a53), uint32(length), noise(length)]);
}

test.each([
  'gzip -1',
  'gzip -9 --rsyncable',
  'pigz -0',
  'pigz --independent',
  'xz -0',
  'xz -1 -T2 --block-size=300000',
  'xz -1 -T1 --block-size=1MiB',
  'xz -0 --check=none',
  'xz -0 --check=crc32',
  'xz -0 --check=sha256',
  'xz --x86 --lzma2=preset=0',
  'xz --arm --lzma2=preset=0',
  'xz --arm64 --lzma2=preset=0',
  'xz --delta=dist=4 --lzma2=preset=0',
  'xz --lzma2=preset=0,dict=300MiB,mf=hc3',
  'zstd -3',
  'zstd --no-check --fast',
  'zstd --long=31',
  'pzstd -1 -p2',
  'bzip2 -1',
  'bzip2 -9',
])('reads what “%s” writes', async (command) => {
  const packed = filter(command, LARGE);
  const source = await expectDecodes(fileOf(packed), LARGE);
  expect(source).toMatchObject({ consumed: packed.length, trailingBytes: 0 });
});

describe.each(FORMATS)('%s', (format) => {
  const small = filter(format, SMALL);
  const empty = filter(format, Buffer.alloc(0));

  test.each([0, 1, 511, 512, 512 * KiB, MiB - 1, MiB, 2 * MiB])('%i bytes', async (length) => {
    const content = Buffer.alloc(length, 'abcdefg');
    const { layers } = await expectDecodes(filter(`${format} -1`, content), content);
    expect(layers).toEqual([format]);
  });

  test('a run of 50 MiB', async () => {
    const zeros = Buffer.alloc(50 * MiB);
    await expectDecodes(filter(format === 'xz' ? 'xz -0' : format, zeros), zeros);
  });

  test('streams in a row, empty ones and padding among them', async () => {
    const parts = [empty, small, small, Buffer.alloc(7), empty, small, Buffer.alloc(100 * KiB)];
    const source = await expectDecodes(Buffer.concat(parts), Buffer.concat([SMALL, SMALL, SMALL]));
    expect(source.trailingBytes).toBe(0);
  });

  test.each(['\n', 'B', 'junk', 'a signature\n'.repeat(20_000)])(
    'trailing junk is counted (%#)',
    async (junk) => {
      const source = await expectDecodes(Buffer.concat([small, Buffer.from(junk)]), SMALL);
      expect(source.trailingBytes).toBe(junk.length);
    },
  );

  test.each(FORMATS)('inside %s', async (outer) => {
    const twice = filter(outer, Buffer.concat([small, small]));
    const { layers } = await expectDecodes(twice, Buffer.concat([SMALL, SMALL]));
    expect(layers).toEqual([outer, format]);
  });

  test('any chunking gives the same bytes', async () => {
    const packed = Buffer.concat([small, Buffer.alloc(4), empty, small, Buffer.from('junk')]);
    const chunkings = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1 });
    const property = fc.asyncProperty(chunkings, async (sizes) => {
      const source = await expectDecodes(streamOf(packed, sizes), Buffer.concat([SMALL, SMALL]));
      expect(source.trailingBytes).toBe(4);
    });
    await fc.assert(property, { seed: 1, numRuns: 25, examples: [[[1]], [[2]], [[3]]] });
  });

  test('a small input starts no thread', async () => {
    await expectDecodes(fileOf(small), SMALL);
    expect(helpers.started).toBe(0);
  });

  test('closing early closes the input, and can be repeated', async () => {
    const input = streamOf(filter(`${format} -1`, LARGE));
    const { source, output } = await drain(open(input), MiB);
    expectBytes(output, LARGE.subarray(0, MiB));
    expect(input.isClosed).toBe(true);
    await source.close();
  });

  test('a failure of the input is passed on as it is, not as damage', async () => {
    const failure = new Error('the connection was lost');
    const input = streamOf(filter(`${format} -1`, LARGE).subarray(0, 700 * KiB));
    const read = async () => (await input.read()) ?? Promise.reject(failure);
    await expect(decoded({ read, close: input.close })).rejects.toBe(failure);
  });
});

describe.each(['gzip -1', 'zstd -1', 'xz -0 -T2', 'bzip2 -1'])(
  'a large file of “%s”',
  (command) => {
    const content = Buffer.concat([prose(MiB), noise(MiB), Buffer.alloc(MiB)]);
    const packed = Buffer.concat(Array(8).fill(filter(command, content)));

    test('is decoded beside its reader', async () => {
      const source = await expectDecodes(fileOf(packed), Buffer.concat(Array(8).fill(content)));
      expect(source.consumed).toBe(packed.length);
      expect(helpers.started).toBeGreaterThan(0);
    });

    test('can be left early', async () => {
      expectBytes((await drain(open(fileOf(packed)), 3 * MiB)).output, content);
      expect(helpers.started).toBeGreaterThan(0);
    });

    test('gives its error after the good bytes', async () => {
      const { output, error } = await decoded(fileOf(packed.subarray(0, -3)));
      expect(error).toMatchObject({ code: 'truncated', offset: packed.length - 3 });
      expect(output.length).toBe(8 * content.length);
    });

    test('fails, and does not hang, if a thread dies', async () => {
      const source = await open(fileOf(packed));
      while (helpers.running.size === 0) await source.read();
      for (const thread of helpers.running) await thread.terminate();
      await expect(drain(Promise.resolve(source))).rejects.toThrow(/thread ended unexpectedly/);
    });
  },
);

test('a gzip header may have every optional field', async () => {
  const fields = Buffer.from('\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x04\0AB\0\0name\0comment\0', 'latin1');
  const header = Buffer.concat([fields, uint32(crc32(fields)).subarray(0, 2)]);
  const rest = [deflateRawSync(SMALL), uint32(crc32(SMALL)), uint32(SMALL.length)];
  await expectDecodes(streamOf(Buffer.concat([header, ...rest]), [3]), SMALL);
});

test.each([0, 10, 300 * KiB])('zstd: skippable frames of %i bytes, anywhere', async (length) => {
  const [frame, skipped] = [filter('zstd', SMALL), skippableFrame(length)];
  const packed = Buffer.concat([skipped, frame, skipped, skipped, frame, skipped]);
  const source = await expectDecodes(packed, Buffer.concat([SMALL, SMALL]));
  expect(source).toMatchObject({ layers: ['zstd'], trailingBytes: 0 });
});

test('plain data is passed through, and skipped by seeking', async () => {
  const source = await open(fileOf(LARGE));
  expect(source.layers).toEqual([]);
  expect(source.skip!(2.5 * MiB)).toBe(2.5 * MiB);
  expectBytes((await drain(Promise.resolve(source))).output, LARGE.subarray(2.5 * MiB));
});

test('data that the caller knows to be plain is left alone, whatever it starts with', async () => {
  const content = Buffer.from('BZh91AY&SY is the name of this file');
  await expectDecodes(content, content, { isPlain: () => true });
});

test('compression more than eight deep is refused', async () => {
  let packed = SMALL;
  for (let depth = 0; depth < 8; depth++) packed = filter('gzip', packed);
  await expectDecodes(packed, SMALL);
  expect((await decoded(filter('gzip', packed))).error?.code).toBe('limit');
});

describe('a decompressor that would need more than 2 GiB is refused', () => {
  const refusal = { code: 'limit', message: expect.stringContaining('2 GiB') };

  test('xz', async () => {
    const packed = filter('xz -T1', SMALL);
    // The block header: its size, flags, the filter, the size of its options, the dictionary.
    packed[16] = 39;
    packed.writeUInt32LE(crc32(packed.subarray(12, 20)), 20);
    expect((await decoded(packed)).error).toMatchObject(refusal);
  });

  test('zstd', async () => {
    const packed = filter('zstd', SMALL);
    packed[5] = (32 - 10) << 3;
    expect((await decoded(packed)).error).toMatchObject(refusal);
  });

  test('lzma', async () => {
    const packed = filter('xz --format=lzma', SMALL);
    packed.writeUInt32LE(3072 * MiB, 1);
    expect((await decoded(packed)).error).toMatchObject(refusal);
  });
});
