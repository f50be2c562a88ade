import { useMemo, type ReactNode } from 'react';
import type { Difference, Hunk } from '../../../shared/difference.js';
import type { Sides } from '../../../shared/ipc/tool-calls.js';
import { visibleLine } from '../../../shared/visible-text.js';
import { useQuery } from '../../ipc/use-query.js';
import { Banner } from '../../ui/banner.js';
import { fractionOf, ProgressBar } from '../../ui/progress-bar.js';
import { useSettled } from '../../ui/use-settled.js';
import { VirtualList } from '../../ui/virtual-list.js';

const LINE_HEIGHT = 20;
/** Laying out more of a line than this would slow the window. */
const SHOWN_LENGTH = 5000;

interface Line {
  readonly kind: 'same' | 'added' | 'removed' | 'note';
  readonly oldNumber?: number | undefined;
  readonly newNumber?: number | undefined;
  readonly text: string;
}

const KINDS: Readonly<Record<string, Line['kind']>> = { ' ': 'same', '+': 'added', '-': 'removed' };
const SIGNS: Readonly<Record<Line['kind'], string>> = {
  same: '',
  added: '+',
  removed: '−',
  note: '',
};

function linesOf(hunks: readonly Hunk[]): Line[] {
  return hunks.flatMap(({ oldStart, newStart, lines }, at): Line[] => {
    let [oldNumber, newNumber] = [oldStart, newStart];
    const numbered = lines.map((line): Line => {
      const kind = KINDS[line.charAt(0)];
      if (kind === undefined) return { kind: 'note', text: 'No line end at the end of the file' };
      return {
        kind,
        oldNumber: kind === 'added' ? undefined : oldNumber++,
        newNumber: kind === 'removed' ? undefined : newNumber++,
        text: line.length > SHOWN_LENGTH ? `${line.slice(1, SHOWN_LENGTH)}…` : line.slice(1),
      };
    });
    return at === 0 ? numbered : [{ kind: 'note', text: '⋯' }, ...numbered];
  });
}

/** Shows a file's line diff. */
export function ChangedLines({
  sides,
  difference,
}: {
  sides: Sides;
  difference: Difference;
}): ReactNode {
  // Each diff reads both sides, which the rows that an arrow key passes over should not cause.
  const settled = useSettled(difference);
  const isWanted = settled === difference;
  const query = useQuery(
    'diffLines',
    isWanted ? { ...sides, before: settled.before, after: settled.after } : null,
  );
  const diff = query.loading ? undefined : query.value;
  const lines = useMemo(() => (diff?.type === 'lines' ? linesOf(diff.hunks) : []), [diff]);

  if (query.failure) return <Banner tone="error">{query.failure.message}</Banner>;
  if (diff === undefined) {
    return (
      <div className="compare-note">
        <ProgressBar label="Reading both versions" fraction={fractionOf(query.progress)} />
      </div>
    );
  }
  if (diff.type === 'none') return <p className="compare-note muted">{diff.reason}</p>;
  return (
    <VirtualList
      label="Changed lines"
      className="changed-lines mono"
      count={lines.length}
      rowHeight={LINE_HEIGHT}
    >
      {(index) => <LineRow line={lines[index]} />}
    </VirtualList>
  );
}

function LineRow({ line }: { line: Line | undefined }): ReactNode {
  if (line === undefined) return null;
  return (
    <div className="changed-line" data-kind={line.kind}>
      <span>{line.oldNumber}</span>
      <span>{line.newNumber}</span>
      <span>{SIGNS[line.kind]}</span>
      <span className="selectable">{visibleLine(line.text)}</span>
    </div>
  );
}
