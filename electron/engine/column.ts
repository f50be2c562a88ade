type NumberArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/**
 * A number for each of very many things, 0 until set. A million objects cost a hundred megabytes
 * and slow the garbage collector; a million numbers in a typed array cost neither.
 */
export class Column {
  private values: NumberArray;

  constructor(private readonly ArrayType: new (length: number) => NumberArray) {
    this.values = new ArrayType(256);
  }

  get(index: number): number {
    return this.values[index] ?? 0;
  }

  set(index: number, value: number): void {
    if (index >= this.values.length) {
      const grown = new this.ArrayType(Math.ceil((index + 1) * 1.5));
      grown.set(this.values);
      this.values = grown;
    }
    this.values[index] = value;
  }
}
