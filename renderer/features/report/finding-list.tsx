import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Finding, FindingGroup } from '../../../shared/finding.js';
import { visibleText } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { reveal } from '../../state/navigation.js';
import { VirtualList } from '../../ui/virtual-list.js';

const PAGE = 100;
/** Chromium lays out nothing taller than 33 million pixels. An export holds the rest. */
const MAX_ROWS = 1_000_000;

type Lookup = (index: number) => Promise<Finding | undefined>;

/** Fetches a group's findings a page at a time, and each page once. */
function lookupIn({ code, severity, count }: FindingGroup): Lookup {
  const pages = new Map<number, Promise<Finding[]>>();
  return async (index) => {
    const start = index - (index % PAGE);
    const page =
      pages.get(start) ??
      api.findings({ code, severity, start, count: Math.min(PAGE, count - start) });
    pages.set(start, page);
    return (await page)[index - start];
  };
}

function useFinding(lookup: Lookup, index: number): Finding | undefined {
  const [finding, setFinding] = useState<Finding>();
  useEffect(() => {
    let isWanted = true;
    perform(
      lookup(index).then((found) => {
        if (isWanted) setFinding(found);
      }),
    );
    return () => {
      isWanted = false;
    };
  }, [lookup, index]);
  return finding;
}

/** Shows one kind's findings, beneath the explanation of the chosen one. */
export function FindingList({ group }: { group: FindingGroup }): ReactNode {
  // Every new status brings new groups, so pages are never older than the status.
  const lookup = useMemo(() => lookupIn(group), [group]);
  const count = Math.min(group.count, MAX_ROWS);
  const [chosen, setChosen] = useState<number>();
  const explained = useFinding(lookup, Math.min(chosen ?? 0, count - 1));

  const choose = async (index: number): Promise<void> => {
    setChosen(index);
    const entry = (await lookup(index))?.entryIndex;
    if (entry !== undefined) reveal(entry);
  };

  return (
    <div className="fill">
      {explained && (
        <p className="finding-explanation selectable" tabIndex={0}>
          {visibleText(explained.message)} <span className="muted">{explained.advice}</span>
        </p>
      )}
      <VirtualList
        label={group.title}
        count={count}
        choice={{ index: chosen, onChoose: (index) => perform(choose(index)) }}
      >
        {(index) => <FindingRow lookup={lookup} index={index} />}
      </VirtualList>
    </div>
  );
}

function FindingRow({ lookup, index }: { lookup: Lookup; index: number }): ReactNode {
  const finding = useFinding(lookup, index);
  const text = finding && (visibleText(finding.path) || 'The whole archive');
  return (
    <span className="truncate truncate-start" title={text}>
      <bdi>{text ?? '…'}</bdi>
    </span>
  );
}
