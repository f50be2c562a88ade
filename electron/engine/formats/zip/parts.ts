import type { StoredPart } from '../../model/header.js';
import type { ZipEntry } from './entry.js';
import { DESCRIPTOR, DESCRIPTOR_64, FLAGS, MOST_32, startsRecord } from './layout.js';
import type { BufferedInput } from './buffered-input.js';

/** Gives the bytes of the records that describe an entry, with the one that counts first. */
export function partsOf(
  { record, local, dataOffset }: ZipEntry,
  file: BufferedInput,
): StoredPart[] {
  const part = (kind: StoredPart['kind'], offset: number, length: number): StoredPart => ({
    kind,
    offset,
    bytes: Buffer.from(file.at(offset, length)),
  });
  const parts = [part('local-header', local.offset, local.length)];
  if (record.offset !== local.offset)
    parts.unshift(part('directory-record', record.offset, record.length));
  if (local.flags & FLAGS.descriptor) {
    const isWide =
      local.extras.zip64 !== undefined || Math.max(record.size, record.packedSize) >= MOST_32;
    const { size } = isWide ? DESCRIPTOR_64 : DESCRIPTOR;
    const descriptor = part('data-descriptor', dataOffset + record.packedSize, size);
    // Its signature is optional.
    const length = startsRecord(descriptor.bytes, DESCRIPTOR)
      ? size
      : size - DESCRIPTOR.fields.signature.length;
    if (descriptor.bytes.length >= length)
      parts.push({ ...descriptor, bytes: descriptor.bytes.subarray(0, length) });
  }
  return parts;
}
