import type { StoredSource } from '../../../../shared/archive-source.js';
import { quoted } from '../../../../shared/visible-text.js';
import { TarsierError } from '../../base/error.js';
import { Run, volumeStartIn } from './run.js';

/** Of archives that the user named in a row, joins each volume to the one that it continues. */
export function joinVolumes(given: readonly StoredSource[]): StoredSource[] {
  const archives: StoredSource[] = [];
  let run: Run | undefined;
  for (const source of given) {
    const last = archives.at(-1);
    const [first, ...rest] = source.files;
    // Its other parts have been found by their names already.
    const isKnown = last?.files.some(
      ({ stamp }) => JSON.stringify(stamp) === JSON.stringify(first.stamp),
    );
    if (isKnown === true && last !== undefined && last.files.length > 1) continue;

    if (last !== undefined && run?.take(first, true) === true) {
      run.extend(rest);
      archives[archives.length - 1] = { ...last, files: run.files, missingPart: undefined };
    } else if (last !== undefined && volumeStartIn(first).remaining !== undefined) {
      const message = `${quoted(source.name)} does not go on where the volume before it stops: give all the volumes, in order.`;
      throw new TarsierError('invalid-argument', message);
    } else {
      archives.push(source);
      run = new Run(first);
      run.extend(rest);
    }
  }
  return archives;
}
