import type { Found, FoundLine } from '../../../shared/ipc/tool-calls.js';

export type ResultRow =
  | {
      readonly entries: Found['entries'];
      readonly path: string;
      readonly isBinary: boolean;
      readonly firstLine: number | undefined;
    }
  | (Pick<Found, 'entries'> & FoundLine);

/** A search's matches are kept as rows: each file, then its lines. */
export interface Results {
  readonly rows: readonly ResultRow[];
  readonly files: number;
  readonly lines: number;
}

export const NO_RESULTS: Results = { rows: [], files: 0, lines: 0 };

export function withFound(results: Results, batch: readonly Found[]): Results {
  const rows = [...results.rows];
  let { files, lines } = results;
  for (const found of batch) {
    const { entries, path } = found;
    if (rows.at(-1)?.entries.join() !== entries.join()) {
      rows.push({
        entries,
        path,
        isBinary: found.lines === undefined,
        firstLine: found.lines?.[0]?.line,
      });
      files++;
    }
    for (const line of found.lines ?? []) rows.push({ entries, ...line });
    lines += found.lines?.length ?? 0;
  }
  return { rows, files, lines };
}
