import { CircleDashed, CircleHelp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CheckName } from '../../shared/finding.js';
import { CHECK_NAMES, verdictOf, type Evidence, type Verdict } from '../../shared/verdict.js';
import { Button } from './button.js';
import { ToneIcon } from './tone-icon.js';

interface VerdictsProps {
  readonly evidence: Evidence;
  /** The findings of this check are showing. */
  readonly current?: CheckName | undefined;
  readonly onChoose: (check: CheckName) => void;
}

/** Shows the three verdicts, as buttons that lead to their findings. */
export function Verdicts({ evidence, current, onChoose }: VerdictsProps): ReactNode {
  return (
    <div className="verdicts" role="group" aria-label="Verdicts">
      {CHECK_NAMES.map((check) => {
        const { tone, headline } = verdictOf(check, evidence);
        return (
          <Button
            key={check}
            variant="quiet"
            aria-expanded={check === current}
            onClick={() => onChoose(check)}
          >
            <VerdictIcon tone={tone} />
            <span className="truncate">{headline}</span>
          </Button>
        );
      })}
    </div>
  );
}

export function VerdictIcon({ tone }: Pick<Verdict, 'tone'>): ReactNode {
  if (tone !== 'pending' && tone !== 'unknown') return <ToneIcon tone={tone} />;
  const Icon = tone === 'pending' ? CircleDashed : CircleHelp;
  return <Icon size={16} className="tone-note" aria-hidden />;
}
