import { useState, type ReactNode } from 'react';
import { useQuery } from '../../../ipc/use-query.js';
import { Button } from '../../../ui/button.js';
import { fractionOf, ProgressBar } from '../../../ui/progress-bar.js';
import { DetailRow } from './detail-list.js';

const LABEL = 'SHA-256';

/** Shows an entry's SHA-256, but only when asked, since that reads the whole content. */
export function Sha256({ entry }: { entry: number }): ReactNode {
  const [attempt, setAttempt] = useState({ number: 0, isWanted: false });
  const { value, failure, loading, progress } = useQuery(
    'hashEntry',
    attempt.isWanted ? { entry } : null,
    attempt.number,
  );
  if (value !== undefined) return <DetailRow detail={{ label: LABEL, value }} mono />;
  return (
    <div className="detail">
      <dt>{LABEL}</dt>
      <dd className="detail-action">
        {loading && (
          <ProgressBar label={`Computing the ${LABEL}`} fraction={fractionOf(progress)} />
        )}
        <Button
          aria-label={loading ? `Cancel the ${LABEL}` : `Compute ${LABEL}`}
          onClick={() => setAttempt({ number: attempt.number + 1, isWanted: !loading })}
        >
          {loading ? 'Cancel' : 'Compute'}
        </Button>
        {failure && (
          <p role="alert" className="tone-error selectable">
            {failure.message}
          </p>
        )}
      </dd>
    </div>
  );
}
