import type { AnyCompression } from '../../../shared/compression.js';
import type { ErrorCode } from '../../../shared/failure.js';
import { formatCount } from '../../../shared/format.js';
import { LIMITS } from '../../../shared/limits.js';
import { memoryText } from '../base/app-limit.js';
import { TarsierError } from '../base/error.js';

/** Each thing that can be wrong with compressed data has a code, and ends "The gzip data …". */
const FAULTS = {
  'cut-off': ['truncated', (place) => `is cut off at ${place}`],
  corrupt: ['bad-compression', (place) => `is corrupt near ${place}`],
  checksum: ['bad-compression', (place) => `is corrupt: the checksum at ${place} does not match`],
  memory: [
    'limit',
    (place, limit) => `at ${place} needs more memory to unpack than the limit of ${limit}`,
  ],
  feature: ['unsupported', (place) => `at ${place} uses a feature that Tarsier cannot read`],
  dictionary: ['unsupported', (place) => `at ${place} needs a separate dictionary to unpack`],
} as const satisfies Record<string, [ErrorCode, (place: string, limit: string) => string]>;

export type Fault = keyof typeof FAULTS;

export function faultError(
  format: AnyCompression,
  fault: Fault,
  offset: number,
  memoryLimit: number = LIMITS.decompressorBytes,
): TarsierError {
  const [code, describe] = FAULTS[fault];
  const limit =
    memoryText(memoryLimit) + (memoryLimit < LIMITS.decompressorBytes ? ' in the app' : '');
  const problem = describe(`byte ${formatCount(offset)}`, limit);
  return new TarsierError(code, `The ${format} data ${problem}.`, { offset });
}
