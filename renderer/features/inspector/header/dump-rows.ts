import type { HeaderSection } from '../../../../shared/header-view.js';

/** A segment is the bytes of one field within one row. */
export interface Segment {
  readonly field: number;
  readonly bytes: readonly number[];
}

export type DumpRow =
  | { readonly offset: number; readonly segments: readonly Segment[] }
  /** Stands for several rows of zeros that all lie in one field. */
  | { readonly offset: number; readonly field: number; readonly zeros: number };

/** Most of a header is zeros. With `fold`, they shrink until the block fits beside its fields. */
export function dumpRows(
  { bytes, fields }: HeaderSection,
  perRow: number,
  fold: boolean,
): DumpRow[] {
  const rows: DumpRow[] = [];
  for (let offset = 0; offset < bytes.length;) {
    const field = fields.findLastIndex((candidate) => candidate.offset <= offset);
    let end = offset;
    const fieldEnd = fields[field + 1]?.offset ?? bytes.length;
    while (fold && end < fieldEnd && bytes[end] === 0) end++;
    const zeros = end - offset - ((end - offset) % perRow);
    if (zeros > perRow) {
      rows.push({ offset, field, zeros });
      offset += zeros;
      continue;
    }
    const segments = fields.flatMap(({ offset: start, length }, index) => {
      const [from, to] = [Math.max(start, offset), Math.min(start + length, offset + perRow)];
      return from < to ? { field: index, bytes: [...bytes.subarray(from, to)] } : [];
    });
    rows.push({ offset, segments });
    offset += perRow;
  }
  return rows;
}
