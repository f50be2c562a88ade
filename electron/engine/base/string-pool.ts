import { appLimit, memoryText } from './app-limit.js';
import { byteString, type ByteString } from './byte-string.js';
import { Column } from './column.js';
import { TarsierError } from './error.js';
import { jsonPart, readJson, type SavedParts, type Storable } from './storable.js';

/** Places in a buffer of names are kept in 32 bits. */
const MOST_BYTES = 2 ** 32 - 1;

/** Gives a copy of a buffer of names that is at least `length` long, if the limit allows that. */
export function grownForNames(names: Buffer, length: number): Buffer<ArrayBuffer> {
  const limit = Math.min(MOST_BYTES, appLimit('nameBytes'));
  if (length > limit) {
    const amount = limit === MOST_BYTES ? '4 GiB' : `${memoryText(limit)} in the app`;
    throw new TarsierError(
      'limit',
      `The archive’s names together are past the limit of ${amount}.`,
    );
  }
  const grown = Buffer.allocUnsafeSlow(Math.min(limit, Math.ceil(length * 1.5)));
  names.copy(grown);
  return grown;
}

/** Keeps very many byte strings in one buffer, numbered from 1. Number 0 is the empty string. */
export class StringPool implements Storable {
  count = 0;
  bytes = Buffer.allocUnsafeSlow(1024);
  private readonly ends = new Column(Uint32Array);

  add(text: ByteString): number {
    const start = this.endOf(this.count);
    const end = start + text.length;
    if (end > this.bytes.length) this.bytes = grownForNames(this.bytes, end);
    this.ends.set(++this.count, start + this.bytes.write(text, start, 'latin1'));
    return this.count;
  }

  get(id: number): ByteString {
    return byteString(this.bytes.toString('latin1', this.endOf(id - 1), this.endOf(id)));
  }

  /** Says where a string ends in `bytes`, which is where the next begins. */
  endOf(id: number): number {
    return this.ends.get(id);
  }

  save(): Uint8Array[] {
    const used = this.bytes.subarray(0, this.endOf(this.count));
    return [jsonPart(this.count), used, ...this.ends.save()];
  }

  load(parts: SavedParts): void {
    this.count = readJson(parts) as number;
    this.bytes = Buffer.from(parts.next());
    this.ends.load(parts);
  }
}
