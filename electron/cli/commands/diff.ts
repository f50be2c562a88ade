import {
  describeFields,
  describeRoots,
  type Difference,
  type Hunk,
  type LineDiff,
} from '../../../shared/difference.js';
import { visibleJson, visibleLine, visibleText } from '../../../shared/visible-text.js';
import { TarsierError } from '../../engine/base/index.js';
import { asStacks, compareSides, type Side, sideOf } from '../../engine/verbs/compare/index.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';

interface Flags {
  readonly json?: boolean;
  readonly brief?: boolean;
  readonly times?: boolean;
  readonly owners?: boolean;
  readonly modes?: boolean;
  readonly xattrs?: boolean;
  readonly encoding?: string;
  readonly with?: string[];
  readonly image?: boolean;
  readonly tag?: string;
}

export async function run(job: Job, a: string, b: string, flags: Flags): Promise<undefined> {
  if (a === '-' && b === '-') {
    throw new TarsierError('invalid-argument', 'Only one side can come from standard input.');
  }
  job.cancelOnSignals();
  const printLines = ({ path }: Difference, diff: LineDiff): Promise<void> => {
    const name = visibleText(path);
    if (diff.type === 'none') return job.out.line(`\n${name}: ${diff.reason}`);
    return job.out.line([`\n--- a/${name}\n+++ b/${name}`, ...diff.hunks.map(hunkText)].join('\n'));
  };
  const side = (argument: string): Side =>
    sideOf(job.input(argument), { ...flags, password: job.password(argument) });
  await compareSides(...(await asStacks([side(a), side(b)], flags, job.options)), {
    ...job.options,
    ...flags,
    onRoots: (roots) => {
      const note = describeRoots(roots);
      if (note !== undefined) job.say(`note: ${note}`);
    },
    onDifference: (difference) => {
      job.deservesLook = true;
      const { change, path, fields } = difference;
      return job.out.line(
        flags.json ? visibleJson({ change, path, fields }) : summaryLine(difference),
      );
    },
    onLines: flags.json === true || flags.brief === true ? undefined : printLines,
  }).catch(explain(undefined));
}

function summaryLine(difference: Difference): string {
  const { change, path, before, after } = difference;
  const slash = (after ?? before)?.type === 'directory' ? '/' : '';
  const fields = change === 'changed' ? `  (${describeFields(difference)})` : '';
  return `${change.padEnd(7)}  ${visibleText(path)}${slash}${fields}`;
}

function hunkText({ oldStart, oldLines, newStart, newLines, lines }: Hunk): string {
  // An empty range is named after the line before it.
  const range = (start: number, count: number): string =>
    count === 1 ? `${start}` : `${count === 0 ? start - 1 : start},${count}`;
  return [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines.map(visibleLine),
  ].join('\n');
}
