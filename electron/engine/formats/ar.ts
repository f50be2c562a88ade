// This file reads the `ar` container, as far as Debian packages use it: a signature, then members
// with short names.
import { atByte } from '../../../shared/format.js';
import { TarsierError } from '../base/error.js';
import type { Input } from '../io/input.js';

const SIGNATURE_BYTES = 8;
const HEADER_BYTES = 60;
/**
 * Matches a name, then a time, owner, group and mode that do not matter here, the size, and two
 * fixed bytes.
 */
const HEADER = /^(?<name>.{16}).{32}(?<size>[\d ]{10})`\n$/s;

export interface ArMember {
  readonly name: string;
  readonly start: number;
  /** The end lies past that of the input if the member is cut off. */
  readonly end: number;
}

/** Gives the members in order, and reads no further than it is asked to. */
export function* arMembers(input: Pick<Input, 'size' | 'readAt'>): Generator<ArMember> {
  const header = Buffer.alloc(HEADER_BYTES);
  for (let offset = SIGNATURE_BYTES; offset < input.size;) {
    if (input.readAt(header, offset) < HEADER_BYTES) {
      const message = `The package is cut off ${atByte(input.size)}, inside a header.`;
      throw new TarsierError('truncated', message, { offset: input.size });
    }
    const { name = '', size = '' } = HEADER.exec(header.toString('latin1'))?.groups ?? {};
    if (!/^\d+ *$/.test(size)) {
      const message = `The package is damaged: the header ${atByte(offset)} makes no sense.`;
      throw new TarsierError('bad-header', message, { offset });
    }
    const start = offset + HEADER_BYTES;
    const end = start + Number(size);
    // GNU ar ends a name with a slash.
    yield { name: name.replace(/\/? *$/, ''), start, end };
    offset = end + (end % 2);
  }
}
