import { byteString, type ByteString } from './byte-string.js';
import { Column } from './column.js';
import { jsonPart, readJson, type SavedParts, type Storable } from './storable.js';

/** Very many byte strings in one buffer, numbered from 1. Number 0 is the empty string. */
export class StringPool implements Storable {
  count = 0;
  bytes = Buffer.allocUnsafeSlow(1024);
  private readonly ends = new Column(Uint32Array);

  add(text: ByteString): number {
    const start = this.endOf(this.count);
    if (start + text.length > this.bytes.length) {
      const grown = Buffer.allocUnsafeSlow(Math.ceil((start + text.length) * 1.5));
      this.bytes.copy(grown);
      this.bytes = grown;
    }
    this.ends.set(++this.count, start + this.bytes.write(text, start, 'latin1'));
    return this.count;
  }

  get(id: number): ByteString {
    return byteString(this.bytes.toString('latin1', this.endOf(id - 1), this.endOf(id)));
  }

  /** Where a string ends in `bytes`, which is where the next begins. */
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
