import type { Difference, LineDiff } from '../../../../shared/difference.js';
import { withStored } from '../../read/spool.js';
import { type CompareOptions, Comparison } from './comparison.js';
import { lineDiffs } from './line-diff.js';
import type { Side } from './side.js';

export interface CompareListeners {
  /** Hears which top-level folders were lined up, before any difference. */
  readonly onRoots?: ((roots: readonly [string, string]) => void) | undefined;
  readonly onDifference: (difference: Difference) => Promise<void> | undefined;
  /** With this, the changed lines of each changed file follow the last difference. */
  readonly onLines?: ((difference: Difference, lines: LineDiff) => Promise<void>) | undefined;
}

/** Compares two archives or folders, as they would be once extracted. */
export function compareSides(
  first: Side,
  second: Side,
  options: CompareOptions & CompareListeners,
): Promise<void> {
  const { onRoots, onDifference, onLines } = options;
  // The changed lines take a second pass.
  const withSide = (side: Side, use: (side: Side) => Promise<void>): Promise<void> =>
    onLines === undefined || 'folder' in side ? use(side) : withStored(side, options, use);

  return withSide(first, (before) =>
    withSide(second, async (after) => {
      const comparison = await Comparison.of(before, after, options);
      onRoots?.(comparison.roots);
      const changedFiles: Difference[] = [];
      for await (const difference of comparison.differences()) {
        await onDifference(difference);
        if (onLines && difference.fields.includes('content')) changedFiles.push(difference);
      }
      for await (const lines of lineDiffs(before, after, changedFiles, options))
        await onLines?.(...lines);
    }),
  );
}
