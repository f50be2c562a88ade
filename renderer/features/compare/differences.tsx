import { SquareDot, SquareMinus, SquarePlus, type LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { FIELD_NAMES, isOnlyMetadata, type Difference } from '../../../shared/difference.js';
import type { Sides } from '../../../shared/ipc/tool-calls.js';
import { visibleText } from '../../../shared/visible-text.js';
import { reveal } from '../../state/navigation.js';
import { Split } from '../../state/split.js';
import { PathLabel } from '../../ui/path-label.js';
import { VirtualList } from '../../ui/virtual-list.js';
import { ChangedLines } from './changed-lines.js';

const ICONS: Readonly<Record<Difference['change'], [LucideIcon, string]>> = {
  added: [SquarePlus, 'tone-success'],
  removed: [SquareMinus, 'tone-error'],
  changed: [SquareDot, 'tone-warning'],
};

interface DifferencesProps {
  readonly sides: Sides;
  readonly differences: readonly Difference[];
  readonly summary: string;
  readonly note: string | undefined;
}

/** Shows the list of what differs, and beside it the chosen difference in full. */
export function Differences({ sides, differences, summary, note }: DifferencesProps): ReactNode {
  const [chosen, setChosen] = useState<number>();
  const difference = chosen === undefined ? undefined : differences[chosen];
  const choose = (index: number): void => {
    setChosen(index);
    const entry = differences[index]?.[sides.otherFirst ? 'after' : 'before']?.entry;
    if (entry !== undefined) reveal(entry);
  };
  return (
    <Split
      id="compare"
      orientation="horizontal"
      label="Resize the list of differences"
      initialPercent={58}
      minPixels={200}
      first={
        <>
          <output className="compare-summary muted truncate">{summary}</output>
          <VirtualList
            label="Differences"
            count={differences.length}
            choice={{ index: chosen, onChoose: choose }}
          >
            {(index) => <DifferenceRow difference={differences[index]} />}
          </VirtualList>
        </>
      }
      second={
        difference ? (
          <Detail sides={sides} difference={difference} />
        ) : (
          <p className="compare-note muted">Choose an entry to see what differs. {note}</p>
        )
      }
    />
  );
}

function DifferenceRow({ difference }: { difference: Difference | undefined }): ReactNode {
  if (difference === undefined) return null;
  const { change, fields, before, after } = difference;
  const [Icon, tone] = ICONS[change];
  const isMinor = isOnlyMetadata(difference);
  const path = difference.path + ((after ?? before)?.type === 'directory' ? '/' : '');
  return (
    <>
      <Icon size={16} className={isMinor ? 'muted' : tone} aria-hidden />
      <PathLabel path={path} />
      <span className="compare-kind hint">
        {isMinor ? 'only metadata' : fields[0] === undefined ? change : FIELD_NAMES[fields[0]]}
      </span>
    </>
  );
}

function Detail({ sides, difference }: { sides: Sides; difference: Difference }): ReactNode {
  const { change, fields, before, after } = difference;
  const hasLines =
    change === 'changed' ? fields.includes('content') : (before ?? after)?.content !== undefined;
  const shown = (value = ''): string => visibleText(value) || 'none';
  return (
    <div className="fill">
      {fields.length > 0 && (
        <dl className="compare-fields selectable">
          {fields.map((field) => (
            <div key={field}>
              <dt className="muted">{FIELD_NAMES[field]}</dt>
              <dd>
                {shown(before?.values[field])} → {shown(after?.values[field])}
              </dd>
            </div>
          ))}
        </dl>
      )}
      {hasLines ? (
        <ChangedLines sides={sides} difference={difference} />
      ) : (
        <p className="compare-note muted">{noteOn(difference)}</p>
      )}
    </div>
  );
}

function noteOn(difference: Difference): string {
  if (difference.change !== 'changed')
    return `It was ${difference.change}, and has no lines to show.`;
  const isFile = difference.after?.content !== undefined;
  return isFile && isOnlyMetadata(difference) ? 'The content is the same.' : '';
}
