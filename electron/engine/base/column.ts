import { jsonPart, readJson, type SavedParts, type Storable } from './storable.js';

/** All columns share one `get` and one `set`, which V8 makes fast only for a few kinds of array. */
type NumberArray = Uint8Array | Uint32Array | Float64Array;

const PAGE_BITS = 13;
const PAGE_LENGTH = 1 << PAGE_BITS;

/**
 * Holds a number for each of very many things, which is 0 until it is set. A million objects cost a
 * hundred megabytes and slow the garbage collector; a million numbers in typed arrays cost neither.
 * It grows by pages, which leaves no outgrown copies behind, and a page of zeros takes no room.
 */
export class Column implements Storable {
  private readonly pages: (NumberArray | undefined)[] = [];

  constructor(private readonly ArrayType: new (length: number) => NumberArray) {}

  get(index: number): number {
    const number = index >>> PAGE_BITS;
    if (number >= this.pages.length) return 0;
    return this.pages[number]?.[index & (PAGE_LENGTH - 1)] ?? 0;
  }

  set(index: number, value: number): void {
    const { pages } = this;
    const number = index >>> PAGE_BITS;
    while (number >= pages.length) pages.push(undefined);
    if (value !== 0) pages[number] ??= new this.ArrayType(PAGE_LENGTH);
    const page = pages[number];
    if (page !== undefined) page[index & (PAGE_LENGTH - 1)] = value;
  }

  add(index: number, amount: number): void {
    this.set(index, this.get(index) + amount);
  }

  save(): Uint8Array[] {
    const used = (page: NumberArray = new Uint8Array(0)): Uint8Array => {
      const length = page.findLastIndex((value) => value !== 0) + 1;
      return new Uint8Array(page.buffer, 0, length * page.BYTES_PER_ELEMENT);
    };
    return [jsonPart(this.pages.length), ...this.pages.map((page) => used(page))];
  }

  load(parts: SavedParts): void {
    for (let left = readJson(parts) as number; left > 0; left--) {
      const bytes = new Uint8Array(parts.next());
      const page = bytes.length === 0 ? undefined : new this.ArrayType(PAGE_LENGTH);
      if (page !== undefined) new Uint8Array(page.buffer).set(bytes);
      this.pages.push(page);
    }
  }
}

/** Holds a position, such as an entry's or a node's, or none, for each of very many things. */
export class OptionalColumn implements Storable {
  /** Each value is stored as one more than it is, which leaves 0 for none. */
  private readonly values = new Column(Uint32Array);

  get(index: number): number | undefined {
    const stored = this.values.get(index);
    return stored === 0 ? undefined : stored - 1;
  }

  has(index: number): boolean {
    return this.values.get(index) !== 0;
  }

  set(index: number, value: number | undefined): void {
    this.values.set(index, value === undefined ? 0 : value + 1);
  }

  save(): Uint8Array[] {
    return this.values.save();
  }

  load(parts: SavedParts): void {
    this.values.load(parts);
  }
}
