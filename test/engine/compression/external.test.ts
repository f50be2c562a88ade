import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  decoded,
  drain,
  expectBytes,
  expectDecodes,
  fileOf,
  filter,
  MiB,
  mixture,
  open,
  streamOf,
  temporaryFolder,
} from './support.js';

const CONTENT = mixture(2 * MiB);

afterEach(() => vi.unstubAllEnvs());

describe.each([
  ['lz4', 'lz4 -B4', 'lz4'],
  ['lz4', 'lz4 -l', 'lz4'],
  ['lzip', 'lzip -0', 'lzip'],
  ['lzop', 'lzop', 'lzop'],
  ['lzma', 'xz --format=lzma -0', 'xz'],
  ['compress', 'compress -f', 'uncompress'],
])('%s from “%s”', (format, command, program) => {
  const packed = filter(command, CONTENT);

  test('is read from a file, from a stream and inside gzip', async () => {
    expect(await expectDecodes(fileOf(packed), CONTENT)).toMatchObject({ layers: [format] });
    await expectDecodes(streamOf(packed, [1, 5000]), CONTENT);
    await expectDecodes(filter('gzip -1', packed), CONTENT);
  });

  test('can be left early', async () => {
    expectBytes((await drain(open(packed), 1000)).output, CONTENT.subarray(0, 1000));
  });

  test('names the program where it is missing', async () => {
    vi.stubEnv('PATH', temporaryFolder());
    expect((await decoded(packed)).error).toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining(`needs the “${program}” program`),
    });
  });
});

// A .Z file has no end to miss, and no checksum.
describe.each(['lz4 -B4', 'lzip -0', 'lzop', 'xz --format=lzma -0'])('“%s”', (command) => {
  const packed = filter(command, CONTENT);

  test('a cut is an error after the good bytes', async () => {
    const offset = packed.length - 5000;
    const { output, error } = await decoded(packed.subarray(0, offset));
    expect(error).toMatchObject({ code: 'truncated', offset });
    expect(output.length).toBeGreaterThan(MiB);
    expectBytes(output, CONTENT.subarray(0, output.length));
  });

  test('corruption is an error that quotes the program', async () => {
    const { error } = await decoded(Buffer.from(packed).fill(0x55, 9000, 9100));
    expect(error).toMatchObject({
      code: 'bad-compression',
      message: expect.stringMatching(/is corrupt: the \w+ program says “.+”\.$/),
    });
  });

  test.each(['\0', 'junk'])('what follows the data is passed over (%#)', async (fill) => {
    await expectDecodes(Buffer.concat([packed, Buffer.alloc(500_000, fill)]), CONTENT);
  });
});
