import type { LineDiff } from '../../../../shared/difference.js';
import { mebibytes } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import { asPass, Pace } from '../../base/job.js';
import { Stash } from '../../io/stash.js';
import { fetchVersions, type FileVersion, type VersionOptions } from './file-versions.js';
import type { Side } from './side.js';
import { diffTexts, noLines } from './text-diff.js';

/** Holds the two versions of a file. One that is missing counts as empty. */
export interface FilePair {
  readonly before?: FileVersion | undefined;
  readonly after?: FileVersion | undefined;
}

/**
 * Gives the changed lines of each pair, in order. Each side is read once, however many there are.
 */
export async function* lineDiffs<Pair extends FilePair>(
  before: Side,
  after: Side,
  pairs: readonly Pair[],
  options: VersionOptions,
): AsyncGenerator<[Pair, LineDiff]> {
  const fits = ({ before, after }: Pair): boolean =>
    Math.max(before?.size ?? 0, after?.size ?? 0) <= LIMITS.lineDiffBytes;
  const small = pairs.filter(fits);
  const tooLarge = noLines(
    `Lines are compared only in files of up to ${mebibytes(LIMITS.lineDiffBytes)}.`,
  );
  const stash = new Stash();
  try {
    const readOld = await fetchVersions(
      before,
      small.map((pair) => pair.before),
      stash,
      asPass(options, 0, 0.5),
    );
    const readNew = await fetchVersions(
      after,
      small.map((pair) => pair.after),
      stash,
      asPass(options, 0.5, 1),
    );
    const pace = new Pace(options);
    for (const pair of pairs) {
      if (pace.due()) await pace.pause();
      yield [
        pair,
        fits(pair)
          ? await diffTexts(await readOld(pair.before), await readNew(pair.after))
          : tooLarge,
      ];
    }
  } finally {
    stash.close();
  }
}
