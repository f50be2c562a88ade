import type { AnyCompression } from '../../../shared/compression.js';
import type { ErrorCode } from '../../../shared/failure.js';
import { formatCount } from '../../../shared/format.js';
import { LIMITS } from '../../../shared/limits.js';
import { TarsierError } from '../base/error.js';

const LIMIT = `${LIMITS.decompressorBytes / 2 ** 30} GiB`;

/** What can be wrong with compressed data, and how to end "The gzip data …". */
const FAULTS = {
  'cut-off': ['truncated', (place) => `is cut off at ${place}`],
  corrupt: ['bad-compression', (place) => `is corrupt near ${place}`],
  checksum: ['bad-compression', (place) => `is corrupt: the checksum at ${place} does not match`],
  memory: [
    'limit',
    (place) => `at ${place} needs more memory to unpack than the limit of ${LIMIT}`,
  ],
  feature: ['unsupported', (place) => `at ${place} uses a feature that Tarsier cannot read`],
  dictionary: ['unsupported', (place) => `at ${place} needs a separate dictionary to unpack`],
} as const satisfies Record<string, [ErrorCode, (place: string) => string]>;

export type Fault = keyof typeof FAULTS;

export function faultError(format: AnyCompression, fault: Fault, offset: number): TarsierError {
  const [code, describe] = FAULTS[fault];
  const place = `byte ${formatCount(offset)}`;
  return new TarsierError(code, `The ${format} data ${describe(place)}.`, { offset });
}
