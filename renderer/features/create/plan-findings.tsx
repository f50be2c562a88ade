import type { ReactNode } from 'react';
import type { CheckName } from '../../../shared/finding.js';
import type { ArchivePlan } from '../../../shared/ipc/create-calls.js';
import { groupsOf } from '../../../shared/verdict.js';
import { PathGroup, PathList } from '../../ui/path-list.js';
import { ToneIcon } from '../../ui/tone-icon.js';

export function PlanFindings({ plan, check }: { plan: ArchivePlan; check: CheckName }): ReactNode {
  const groups = groupsOf(check, plan.findings);
  return (
    <PathList label="Findings">
      {groups.length === 0 && <span className="muted">Nothing found.</span>}
      {groups.map(({ title, severity, count, samples }) => (
        <PathGroup
          key={title}
          heading={
            <>
              <ToneIcon tone={severity} label={severity} />
              {title}
            </>
          }
          count={count}
          items={samples}
        />
      ))}
    </PathList>
  );
}
