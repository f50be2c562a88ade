import {
  describeFields,
  describeRoots,
  type Difference,
  type Hunk,
} from '../../../shared/difference.js';
import { visibleJson, visibleLine, visibleText } from '../../../shared/visible-text.js';
import { TarsierError } from '../../engine/base/index.js';
import { withRereadable } from '../../engine/read/index.js';
import { Comparison, isFolder, lineDiffs, type Side } from '../../engine/verbs/compare/index.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';

interface Flags {
  readonly json?: boolean;
  readonly brief?: boolean;
  readonly times?: boolean;
  readonly owners?: boolean;
  readonly modes?: boolean;
}

export async function run(job: Job, a: string, b: string, flags: Flags): Promise<undefined> {
  if (a === '-' && b === '-') {
    throw new TarsierError('invalid-argument', 'Only one side can come from standard input.');
  }
  job.cancelOnSignals();
  const showsLines = flags.json !== true && flags.brief !== true;
  const withSide = <Result>(
    name: string,
    use: (side: Side) => Promise<Result>,
  ): Promise<Result> => {
    const side = { input: job.input(name), onNotice: job.options.onNotice, explain: explain(name) };
    if (!showsLines || isFolder(side.input)) return use(side);
    return withRereadable(side.input, job.options, (input) => use({ ...side, input }));
  };

  return withSide(a, (before) =>
    withSide(b, async (after) => {
      const comparison = await Comparison.of(before, after, { ...job.options, ...flags });
      const roots = describeRoots(comparison.roots);
      if (roots !== undefined) job.say(`note: ${roots}`);
      const changedFiles: Difference[] = [];
      for await (const difference of comparison.differences()) {
        job.deservesLook = true;
        const { change, path, fields } = difference;
        await job.out.line(
          flags.json ? visibleJson({ change, path, fields }) : summaryLine(difference),
        );
        if (showsLines && fields.includes('content')) changedFiles.push(difference);
      }
      for await (const [{ path }, diff] of lineDiffs(before, after, changedFiles, job.options)) {
        const name = visibleText(path);
        if (diff.type === 'none') await job.out.line(`\n${name}: ${diff.reason}`);
        else
          await job.out.line(
            [`\n--- a/${name}\n+++ b/${name}`, ...diff.hunks.map(hunkText)].join('\n'),
          );
      }
      return undefined;
    }),
  );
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
