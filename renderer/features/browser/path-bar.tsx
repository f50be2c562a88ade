import { ChevronRight } from 'lucide-react';
import { Fragment, useEffect, useState, type ReactNode } from 'react';
import { countOf, formatCount, formatSize } from '../../../shared/format.js';
import type { Row, Selection, SelectionTotals } from '../../../shared/ipc/browse-calls.js';
import { visibleText } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { inTurn, show } from '../../state/navigation.js';
import { useTree } from '../../state/tree.js';
import { useWindow } from '../../state/window.js';
import { Button } from '../../ui/button.js';

/** Of a deeper path, only this many of the last folders are named. */
const MAX_FOLDERS = 6;

/** Says, beneath the tree, where the selected entry is and how much is selected. */
export function PathBar(): ReactNode {
  const row = useTree((state) => state.focused);
  const selection = useTree((state) => state.selection);
  return (
    <div className="path-bar">
      {row && <Path row={row} />}
      {selection ? (
        <Totals selection={selection} />
      ) : (
        <span className="muted">Nothing selected</span>
      )}
    </div>
  );
}

function Path({ row: { node, path, name } }: { row: Row }): ReactNode {
  const above = path.split('/').slice(0, -1);
  const folders = above.slice(-MAX_FOLDERS);
  const separator = <ChevronRight size={12} className="muted" aria-hidden />;
  return (
    <nav className="path-crumbs" aria-label="Path of the selected entry" title={visibleText(path)}>
      {above.length > folders.length && <>…{separator}</>}
      {folders.map((folder, index) => (
        <Fragment key={index}>
          <Button
            variant="quiet"
            onClick={() => inTurn(() => show({ above: node, levels: folders.length - index }))}
          >
            <bdi className="truncate">{visibleText(folder)}</bdi>
          </Button>
          {separator}
        </Fragment>
      ))}
      <bdi className="truncate" aria-current="location">
        {visibleText(name)}
      </bdi>
    </nav>
  );
}

function Totals({ selection }: { selection: Selection }): ReactNode {
  const [totals, setTotals] = useState<SelectionTotals>();
  // The totals follow edits, and a folder that the scan is still filling.
  const focused = useTree((state) => state.focused);
  const phase = useWindow(({ status }) => status?.phase);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    perform(
      api.selectionTotals({ selection }, { signal }).then((answer) => {
        if (!signal.aborted) setTotals(answer);
      }),
    );
    return () => controller.abort();
  }, [selection, focused, phase]);
  if (totals === undefined) return null;

  const { rows, entries, bytes } = totals;
  const facts = [
    `${formatCount(rows)} selected`,
    entries > rows && countOf(entries, 'entry', 'entries'),
    formatSize(bytes),
  ];
  return (
    <span className="path-totals muted" role="group" aria-label="Selection">
      {facts.filter(Boolean).join(' · ')}
    </span>
  );
}
