import { CircleMinus, Info, Pencil, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf, formatCount } from '../../../shared/format.js';
import type { Notice } from '../../../shared/notice.js';
import type { QueryState } from '../../ipc/use-query.js';
import { Banner } from '../../ui/banner.js';
import { PathLabel } from '../../ui/path-label.js';
import { fractionOf, ProgressBar } from '../../ui/progress-bar.js';
import { VirtualList } from '../../ui/virtual-list.js';

const ROW_HEIGHT = 44;

const KINDS: Readonly<Record<Notice['kind'], [LucideIcon, string]>> = {
  renamed: [Pencil, 'Renamed'],
  skipped: [CircleMinus, 'Left out'],
  lost: [CircleMinus, 'Left out'],
  note: [Info, 'Changed'],
};

/** Shows every change that a portable copy would make. */
export function ChangeList({ plan }: { plan: QueryState<Notice[]> }): ReactNode {
  const changes = plan.value;
  if (plan.failure) return <Banner tone="error">{plan.failure.message}</Banner>;
  if (changes === undefined) {
    return (
      <div className="row muted">
        <ProgressBar label="Finding what to change" fraction={fractionOf(plan.progress)} />
        Finding what to change…
      </div>
    );
  }
  if (changes.length === 0) return <Banner tone="success">Nothing needs to change.</Banner>;
  return (
    <div className="field change-list">
      <h3>
        {countOf(changes.length, 'change')} <span className="muted">{tallyOf(changes)}</span>
      </h3>
      <VirtualList
        label="Changes"
        className="selectable"
        count={changes.length}
        rowHeight={ROW_HEIGHT}
      >
        {(index) => <ChangeRow change={changes[index]} />}
      </VirtualList>
    </div>
  );
}

function tallyOf(changes: readonly Notice[]): string {
  const count = (wanted: Notice['kind']): number =>
    changes.filter(({ kind }) => kind === wanted).length;
  return Object.entries({ renamed: count('renamed'), 'left out': count('skipped') })
    .map(([what, number]) => (number === 0 ? '' : ` · ${formatCount(number)} ${what}`))
    .join('');
}

function ChangeRow({ change }: { change: Notice | undefined }): ReactNode {
  if (change === undefined) return null;
  const [Icon, what] = KINDS[change.kind];
  const path = change.path || 'The whole archive';
  return (
    <>
      <span className="change-kind row muted">
        <Icon size={14} aria-hidden />
        {what}
      </span>
      <div className="fill">
        <PathLabel path={path} />
        <span className="hint truncate" title={change.message}>
          {change.message}
        </span>
      </div>
    </>
  );
}
