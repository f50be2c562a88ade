import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import { compress } from '../../../electron/engine/compression/compress.js';
import { collector, decoded, expectDecodes, filter, prose, temporaryFolder } from './support.js';

vi.mock('node:module', { spy: true });

test('without the zstd addon, zstd is refused with the remedy and the rest works', async () => {
  const elsewhere = createRequire(`${temporaryFolder()}/`);
  vi.mocked(createRequire).mockReturnValue(elsewhere);
  const refusal = { code: 'unsupported', message: expect.stringMatching(/zstd addon.*install/) };
  const content = prose(1000);

  expect((await decoded(filter('zstd', content))).error).toMatchObject(refusal);
  await expect(compress(collector(), 'zstd')).rejects.toMatchObject(refusal);
  await expectDecodes(filter('xz', content), content);
});
