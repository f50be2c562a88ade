// This file draws the three states of a call in the inspector: waiting, failed and answered.

import { FileX, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { needsPassword } from '../../../shared/failure.js';
import { retryLocked } from '../../ipc/password.js';
import type { QueryState } from '../../ipc/use-query.js';
import { Button } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { fractionOf, ProgressBar } from '../../ui/progress-bar.js';

interface AnswerProps<Value> {
  readonly query: QueryState<Value>;
  /** The answer that is held is about something else. By default, that is so while a call runs. */
  readonly isStale?: boolean;
  readonly children: (value: Value) => ReactNode;
}

/**
 * Draws a call's answer or its failure. The answer before stays for a moment, so that moving down
 * the tree does not flicker, and progress covers it if the new one takes longer.
 */
export function Answer<Value>(props: AnswerProps<Value>): ReactNode {
  const { query, isStale = query.loading, children } = props;
  const { value, failure, progress } = query;
  if (failure !== undefined && needsPassword(failure)) {
    return (
      <EmptyState
        icon={Lock}
        title="This entry is encrypted"
        actions={<Button onClick={retryLocked}>Enter Password…</Button>}
      />
    );
  }
  if (failure !== undefined) {
    return (
      <EmptyState icon={FileX} title="This entry cannot be read">
        <p role="alert">{failure.message}</p>
      </EmptyState>
    );
  }
  return (
    <div className="answer fill" aria-busy={isStale}>
      {value !== undefined && children(value)}
      {isStale && (
        <div className="answer-pending muted">
          Reading the archive
          <ProgressBar label="Reading up to this entry" fraction={fractionOf(progress)} />
        </div>
      )}
    </div>
  );
}
