import { FolderOpen, SearchX } from 'lucide-react';
import {
  type CSSProperties,
  type ReactNode,
  type RefObject,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { PlacedRow } from '../../../shared/ipc/browse-calls.js';
import { quoted } from '../../../shared/visible-text.js';
import { useCommand } from '../../state/commands.js';
import { clearSelection, inTurn, selectAll, setFilter } from '../../state/navigation.js';
import { useTree } from '../../state/tree.js';
import { useWindow } from '../../state/window.js';
import { Button } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { ContextMenu } from '../../ui/menu.js';
import { useColumns } from './columns.js';
import { dropHandlers, useDropFolder } from './folder-drops.js';
import { copyPaths } from './row-actions.js';
import { CAN_COPY_FILES, copyFiles } from './temporary-copies.js';
import { TreeHeader } from './tree-header.js';
import { onTreeKey } from './tree-keys.js';
import { TreeMenu } from './tree-menu.js';
import { ROW_HEIGHT, rowId, TreeRow } from './tree-row.js';
import { useRowPage } from './use-row-page.js';

/** This many rows are drawn beyond each end of the view, since scrolling can run ahead. */
const OVERSCAN = 8;
/**
 * Rows are placed from a nearby position that seldom changes, since huge offsets lose precision.
 */
const ORIGIN_STEP = 4096;

export const TREE_ID = 'tree';

export function Tree(): ReactNode {
  const pane = (
    <div className="tree-pane fill">
      <Grid />
    </div>
  );
  return (
    <ContextMenu trigger={pane}>
      <TreeMenu />
    </ContextMenu>
  );
}

/**
 * The grid is drawn again for each frame of scrolling, but only rows that come into view are new.
 */
function Grid(): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const { page, scroll } = useRowPage(ref);
  const { columns, spare } = useColumns(useWidth(ref));
  const selection = useTree((state) => state.selection);
  const cursor = useTree((state) => state.cursor?.node);
  const isTopAimedAt = useDropFolder(({ folder }) => folder?.node === 0);
  const selected = useMemo(() => new Set(selection?.nodes), [selection]);

  useCommand('selectAll', () => inTurn(selectAll));
  const copy = CAN_COPY_FILES ? copyFiles : copyPaths;
  useCommand('copy', () => selection && copy(selection), selection !== undefined);
  useCommand('copyPaths', () => selection && copyPaths(selection), selection !== undefined);
  useEffect(() => {
    if (document.activeElement === document.body) ref.current?.focus();
  }, []);

  const first = Math.floor(scroll.top / ROW_HEIGHT);
  const inView = Math.floor(scroll.viewHeight / ROW_HEIGHT);
  const origin = first - (first % ORIGIN_STEP);
  const rows = (page?.rows ?? []).filter(
    ({ position }) => position >= first - OVERSCAN && position <= first + inView + OVERSCAN,
  );
  const hasCursor = cursor !== undefined && rows.some(({ node }) => node === cursor);
  const rowAt = (target: EventTarget): PlacedRow | undefined => {
    const id = target instanceof Element ? target.closest('.tree-row')?.id : undefined;
    return rows.find(({ node }) => rowId(node) === id);
  };
  const tracks = ['minmax(0, 1fr)', ...columns.map(({ width }) => `${width}px`)];

  return (
    <>
      <div
        ref={ref}
        id={TREE_ID}
        role="treegrid"
        className="tree"
        aria-label="Entries"
        aria-multiselectable
        aria-rowcount={(page?.total ?? 0) + 1}
        aria-activedescendant={hasCursor ? rowId(cursor) : undefined}
        tabIndex={0}
        style={{ '--columns': tracks.join(' ') } as CSSProperties}
        onKeyDown={(event) => onTreeKey(event, Math.max(1, inView - 1))}
        onMouseDown={({ target, currentTarget, nativeEvent }) => {
          const isOnScrollbar = nativeEvent.offsetX >= currentTarget.clientWidth;
          if (target === currentTarget && !isOnScrollbar) inTurn(clearSelection);
        }}
        data-drop={isTopAimedAt || undefined}
        {...dropHandlers(rowAt)}
        {...scroll.handlers}
      >
        <TreeHeader columns={columns} spare={spare} />
        <div className="tree-extent" style={{ height: scroll.extent }}>
          <div
            role="rowgroup"
            className="tree-rows"
            style={{ top: origin * ROW_HEIGHT + scroll.shift }}
          >
            {rows.map((row) => (
              <TreeRow
                key={row.node}
                row={row}
                origin={origin}
                columns={columns}
                totalBytes={page?.bytes ?? 0}
                isSelected={selected.has(row.node)}
                isCursor={row.node === cursor}
              />
            ))}
          </div>
        </div>
      </div>
      {page?.total === 0 && <NoRows isFiltered={page.matches !== undefined} />}
    </>
  );
}

function NoRows({ isFiltered }: { isFiltered: boolean }): ReactNode {
  const filter = useTree(({ view }) => view.filter);
  const isScanning = useWindow(({ status }) => status?.phase !== 'done' && !status?.failure);
  if (!isFiltered) {
    return (
      !isScanning && (
        <EmptyState icon={FolderOpen} title="There are no files here">
          The archive holds only the folder that it unpacks into.
        </EmptyState>
      )
    );
  }
  return (
    <EmptyState
      icon={SearchX}
      title={`No names match ${quoted(filter)}${isScanning ? ' so far' : ''}`}
      actions={<Button onClick={() => setFilter('')}>Show Everything</Button>}
    >
      Type part of a name, or a pattern such as <code>*.png</code> or <code>docs/**/*.md</code>.
    </EmptyState>
  );
}

function useWidth(ref: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = ref.current;
    if (element === null) return;
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  }, [ref]);
  return width;
}
