import type { ReactNode } from 'react';
import type { QueryState } from '../../../ipc/use-query.js';
import { Banner } from '../../../ui/banner.js';
import { fractionOf, ProgressBar } from '../../../ui/progress-bar.js';

/** Floats over a list whose rows are slow to come, or cannot be read. */
export function PageStatus({ query }: { query: Omit<QueryState<unknown>, 'value'> }): ReactNode {
  const { failure, progress } = query;
  if (failure === undefined && progress === undefined) return null;
  return (
    <div className="page-status">
      <Banner
        tone={failure ? 'error' : 'note'}
        actions={progress && <ProgressBar label="Reading" fraction={fractionOf(progress)} />}
      >
        {failure?.message ?? 'Reading'}
      </Banner>
    </div>
  );
}
