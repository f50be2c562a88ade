// This file reads the archive inside a wrapper, such as an Android backup or a makeself installer.
import { ARCHIVE_FORMATS, type ArchiveFormat } from '../../../shared/archive-format.js';
import type { StoredSource } from '../../../shared/archive-source.js';
import type { ArchiveLayout } from '../../../shared/excerpt.js';
import { atByte, formatSize } from '../../../shared/format.js';
import { LIMITS } from '../../../shared/limits.js';
import { TarsierError } from '../base/error.js';
import type { JobOptions } from '../base/job.js';
import type { Format } from '../formats/format.js';
import { startsWith } from '../formats/signatures.js';
import { androidPayloads } from '../formats/wrappers/android.js';
import { makeselfPayloads } from '../formats/wrappers/makeself.js';
import type { Payload, PayloadFinder } from '../formats/wrappers/payload.js';
import type { Input } from '../io/input.js';
import { inputOf } from './archive-source.js';
import { forwarding } from './forwarding-scan.js';

/** The layout's details keep what the inner archive's own layout says. */
type Details = Pick<ArchiveLayout, 'format' | 'details'>;

const startsZip = startsWith('PK\x03\x04');

export const ANDROID = wrapper('android', androidPayloads);
export const MAKESELF = wrapper('makeself', makeselfPayloads);

function wrapper(format: ArchiveFormat, find: PayloadFinder): Format {
  const { label } = ARCHIVE_FORMATS[format];

  function unwrapped(source: StoredSource, job: JobOptions): StoredSource {
    // This keeps a wrapper from holding wrappers without end.
    if (source.range !== undefined) {
      throw new TarsierError('not-tar', 'This should be a tar archive, and is of another kind.');
    }
    const input = inputOf(source);
    try {
      const [first, ...later] = find(input.bytesAt(0, LIMITS.installerScriptBytes), input.size);
      const { end } = later.at(-1) ?? first;
      if (end > input.size) {
        const message = `The ${label} is cut off ${atByte(input.size)}: ${formatSize(end - input.size)} are missing.`;
        if (source.salvage !== true)
          throw new TarsierError('truncated', message, { offset: input.size });
        job.onNotice?.({ kind: 'lost', path: '', message, start: input.size, end });
      }
      const stretch = ({ start, end, compression }: Payload): StoredSource => ({
        ...source,
        compression,
        range: { start: Math.min(start, input.size), end: Math.min(end, input.size) },
      });
      const others = [...later.filter(({ start }) => start < input.size), ...rest(input, end, job)];
      return { ...stretch(first), overlays: others.map(stretch) };
    } finally {
      input.close();
    }
  }

  return {
    async scan(source, options, { inner }) {
      const scan = await inner.scan(unwrapped(source, options), options);
      const details: Details = { format: scan.layout.format, details: scan.layout.details };
      return forwarding(scan, { layout: { format, map: scan.layout.map, details } });
    },
    access: (source, layout, { inner }) =>
      inner.access(unwrapped(source, {}), { ...layout, ...(layout.details as Details) }),
  };
}

/**
 * Looks at what follows the last archive. The installers of games have their data there, as a zip.
 */
function rest(input: Input, start: number, job: JobOptions): Payload[] {
  if (start >= input.size) return [];
  if (startsZip(input.bytesAt(start, 4))) return [{ start, end: input.size }];
  const message = `${formatSize(input.size - start)} of other data follow the archive, ${atByte(start)}, and were not read.`;
  job.onNotice?.({ kind: 'note', path: '', message });
  return [];
}
