import type { ReactNode } from 'react';
import type { ArchivePlan } from '../../../shared/ipc/create-calls.js';
import { NoticeGroups, PathGroup, PathList } from '../../ui/path-list.js';

export function unreadableCount(plan: ArchivePlan | undefined): number {
  return plan?.unreadable.counts.skipped ?? 0;
}

/** Lists what will not be in the archive. */
export function PlanNotices({ plan }: { plan: ArchivePlan }): ReactNode {
  const count = unreadableCount(plan);
  if (count === 0 && plan.notices.first.length === 0) return null;
  return (
    <PathList label="Left out">
      {count > 0 && (
        <PathGroup heading="Cannot be read" count={count} items={plan.unreadable.first} />
      )}
      <NoticeGroups notices={plan.notices} />
    </PathList>
  );
}
