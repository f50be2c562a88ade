import { useVirtualizer, type VirtualItem } from '@tanstack/react-virtual';
import { useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { Finding } from '../../shared/finding.js';
import type { FindingGroup } from '../../shared/ipc/browse-calls.js';
import { visibleText } from '../../shared/visible-text.js';
import { reveal } from '../browser/navigation.js';
import { perform } from '../frame/announcements.js';
import { api } from '../ipc/api.js';
import { useQuery } from '../ipc/use-query.js';

const ROW_HEIGHT = 24;
const PAGE = 100;
/** Chromium lays out nothing taller than 33 million pixels. An export holds the rest. */
const MAX_ROWS = 1_000_000;

interface FindingListProps {
  readonly group: FindingGroup;
  readonly revision: number;
}

/** One kind's findings, fetched a page at a time as they scroll into view. */
export function FindingList({ group, revision }: FindingListProps): ReactNode {
  const { code, severity } = group;
  const count = Math.min(group.count, MAX_ROWS);
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [selected, setSelected] = useState<number>();
  const explained = useQuery(
    'findings',
    { code, severity, start: Math.min(selected ?? 0, count - 1), count: 1 },
    revision,
  ).value?.[0];
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });

  const select = async (index: number): Promise<void> => {
    setSelected(index);
    virtualizer.scrollToIndex(index);
    const [finding] = await api.findings({ code, severity, start: index, count: 1 });
    if (finding?.entryIndex !== undefined) reveal(finding.entryIndex);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const at = selected ?? -1;
    const screenful = Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT);
    const target = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      PageDown: at + screenful,
      PageUp: at - screenful,
      Home: 0,
      End: count,
      Enter: at,
    }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    perform(select(Math.max(0, Math.min(count - 1, target))));
  };

  const rows = virtualizer.getVirtualItems();
  const pages = [...new Set(rows.map((row) => Math.floor(row.index / PAGE)))];
  const isSelectionDrawn = rows.some((row) => row.index === selected);
  return (
    <div className="fill">
      {explained && <Explanation finding={explained} />}
      <div
        ref={scroller}
        className="finding-list"
        role="listbox"
        tabIndex={0}
        aria-label={group.title}
        aria-activedescendant={isSelectionDrawn ? `${id}-selected` : undefined}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: virtualizer.getTotalSize() }}>
          {pages.map((page) => (
            <FindingPage
              key={page}
              group={group}
              revision={revision}
              start={page * PAGE}
              rows={rows.filter((row) => Math.floor(row.index / PAGE) === page)}
              selected={selected}
              selectedId={`${id}-selected`}
              onSelect={(index) => {
                perform(select(index));
              }}
            />
          ))}
        </div>
      </div>
    </div>
  );
}

function Explanation({ finding }: { finding: Finding }): ReactNode {
  return (
    <p className="finding-explanation selectable">
      {visibleText(finding.message)} <span className="muted">{finding.advice}</span>
    </p>
  );
}

interface FindingPageProps extends FindingListProps {
  readonly start: number;
  readonly rows: readonly VirtualItem[];
  readonly selected: number | undefined;
  readonly selectedId: string;
  readonly onSelect: (index: number) => void;
}

function FindingPage(props: FindingPageProps): ReactNode {
  const { group, revision, start, rows, selected, selectedId, onSelect } = props;
  const { code, severity } = group;
  const count = Math.min(PAGE, group.count - start);
  const findings = useQuery('findings', { code, severity, start, count }, revision).value;
  return rows.map(({ index, start: top }) => {
    const finding = findings?.[index - start];
    const text = finding && (visibleText(finding.path) || 'The whole archive');
    return (
      <div
        key={index}
        id={index === selected ? selectedId : undefined}
        className="finding truncate"
        role="option"
        aria-selected={index === selected}
        aria-posinset={index + 1}
        aria-setsize={group.count}
        title={text}
        style={{ top }}
        onClick={() => {
          onSelect(index);
        }}
      >
        {text ?? '…'}
      </div>
    );
  });
}
