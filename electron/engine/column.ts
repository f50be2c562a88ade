import type { Parts, Storable } from './storable.js';

/** All columns share one `get` and one `set`, which V8 makes fast only for a few kinds of array. */
type NumberArray = Uint8Array | Uint32Array | Float64Array;

type NumberArrayType = (new (length: number) => NumberArray) &
  (new (buffer: ArrayBuffer) => NumberArray);

/**
 * A number for each of very many things, 0 until set. A million objects cost a hundred megabytes
 * and slow the garbage collector; a million numbers in a typed array cost neither.
 */
export class Column implements Storable {
  private values: NumberArray;

  constructor(private readonly ArrayType: NumberArrayType) {
    this.values = new ArrayType(256);
  }

  get(index: number): number {
    return index >= 0 && index < this.values.length ? (this.values[index] ?? 0) : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.values.length) {
      const grown = new this.ArrayType(Math.ceil((index + 1) * 1.5));
      grown.set(this.values);
      this.values = grown;
    }
    this.values[index] = value;
  }

  add(index: number, amount: number): void {
    this.set(index, this.get(index) + amount);
  }

  save(): Uint8Array[] {
    const { values } = this;
    let length = values.length;
    while (length > 0 && values[length - 1] === 0) length--;
    return [new Uint8Array(values.buffer, 0, length * values.BYTES_PER_ELEMENT)];
  }

  load(parts: Parts): void {
    this.values = new this.ArrayType(parts.next());
  }
}
