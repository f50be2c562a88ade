import { ChevronRight } from 'lucide-react';
import { createElement, memo, type MouseEvent, type ReactNode } from 'react';
import { TYPE_NAMES } from '../../../shared/entry-kind.js';
import {
  formatCount,
  formatDate,
  formatDateTime,
  formatMode,
  formatSize,
} from '../../../shared/format.js';
import type { PlacedRow, Selection } from '../../../shared/ipc/browse-calls.js';
import { visibleText } from '../../../shared/visible-text.js';
import { inTurn, pick, type SelectMode, setOpen } from '../../state/navigation.js';
import { useTree } from '../../state/tree.js';
import { ToneIcon } from '../../ui/tone-icon.js';
import type { TreeColumn } from './columns.js';
import { EditMark } from './edit-mark.js';
import { FateMark } from './fate-mark.js';
import { iconOf } from './file-kinds.js';
import { useDropFolder } from './folder-drops.js';
import { activate } from './row-actions.js';
import { expectDrag, pickUp } from './row-drags.js';

/** This must match `--row-height` in tokens.css. */
export const ROW_HEIGHT = 24;
/** Each level is indented this much: less in a narrow column, which deep names would overflow. */
const INDENT = 'min(16px, 5%)';

interface Props {
  readonly row: PlacedRow;
  /** The element that holds this row starts with the row at this position. */
  readonly origin: number;
  readonly columns: readonly TreeColumn[];
  readonly totalBytes: number;
  readonly isSelected: boolean;
  readonly isCursor: boolean;
}

export function rowId(node: number): string {
  return `tree-row-${node}`;
}

function selectModeFor({ shiftKey, ctrlKey, metaKey }: MouseEvent): SelectMode {
  const adds = ctrlKey || metaKey;
  if (shiftKey) return adds ? 'add-range' : 'range';
  return adds ? 'toggle' : 'only';
}

export const TreeRow = memo(function TreeRow(props: Props): ReactNode {
  const { row, origin, columns, totalBytes, isSelected, isCursor } = props;
  const drop = useDropFolder(({ folder }) => {
    if (folder?.node === row.node) return 'folder';
    return folder && row.path.startsWith(`${folder.path}/`) ? 'inside' : undefined;
  });
  // A quick drag begins before the press that selects its row has been answered.
  const dragged = (): Selection =>
    (isSelected ? useTree.getState().selection : undefined) ?? { nodes: [row.node] };
  return (
    <div
      id={rowId(row.node)}
      role="row"
      className="tree-row"
      style={{ top: (row.position - origin) * ROW_HEIGHT }}
      aria-rowindex={row.position + 2}
      aria-level={row.level}
      aria-posinset={row.ordinal}
      aria-setsize={row.siblings}
      aria-expanded={row.isOpen}
      aria-selected={isSelected}
      data-cursor={isCursor || undefined}
      data-faint={row.isContext || row.isReplaced || undefined}
      data-drop={drop}
      draggable
      onMouseDown={(event) => {
        const how = event.button === 0 ? selectModeFor(event) : 'only';
        // A press on the selection may be the start of a drag, or of a menu, for all of it.
        if (how !== 'only' || !isSelected) inTurn(() => pick(row, how));
        if (how === 'only' && event.button === 0) expectDrag(dragged());
      }}
      onClick={(event) => {
        if (selectModeFor(event) === 'only') inTurn(() => pick(row, 'only'));
      }}
      onDoubleClick={() => inTurn(() => activate(row))}
      onDragStart={(event) => pickUp(event, row, dragged())}
    >
      <NameCell row={row} showsTarget={columns.every(({ id }) => id !== 'linkTarget')} />
      {columns.map(({ id }) =>
        id === 'size' ? (
          <SizeCell key={id} row={row} totalBytes={totalBytes} />
        ) : (
          <TextCell key={id} id={id} row={row} />
        ),
      )}
    </div>
  );
});

function stop(event: MouseEvent): void {
  event.stopPropagation();
}

function NameCell({ row, showsTarget }: { row: PlacedRow; showsTarget: boolean }): ReactNode {
  const { marker, isOpen } = row;
  const about = marker?.titles.join('\n');
  return (
    <div role="gridcell" className="tree-name">
      <span className="tree-indent" style={{ flexBasis: `calc(${row.level - 1} * ${INDENT})` }} />
      {isOpen === undefined ? (
        <span className="tree-twisty" />
      ) : (
        <span
          className="tree-twisty"
          onMouseDown={stop}
          onDoubleClick={stop}
          onClick={(event) => {
            stop(event);
            inTurn(() => setOpen(row, !isOpen, event.altKey));
          }}
        >
          <ChevronRight size={14} aria-hidden />
        </span>
      )}
      {createElement(iconOf(row), {
        size: 16,
        strokeWidth: 1.75,
        className: `tree-icon tree-icon-${row.type}`,
        role: 'img',
        'aria-label': TYPE_NAMES[row.type],
      })}
      <bdi className="truncate tree-label" title={visibleText(row.path)}>
        {row.name === '' ? <i>no name</i> : visibleText(row.name)}
      </bdi>
      {showsTarget && row.linkTarget !== '' && (
        <span className="truncate muted tree-target">→ {visibleText(row.linkTarget)}</span>
      )}
      {row.isReplaced && (
        <span className="tree-tag" title="Another entry has the same path.">
          duplicate
        </span>
      )}
      {row.fate && <FateMark fate={row.fate} />}
      {row.edit && <EditMark edit={row.edit} />}
      {marker && (
        <span className="tree-marker" title={about}>
          <ToneIcon
            tone={marker.severity}
            label={`${marker.severity}: ${marker.titles.join(', ')}`}
          />
        </span>
      )}
    </div>
  );
}

function SizeCell({ row, totalBytes }: { row: PlacedRow; totalBytes: number }): ReactNode {
  const { type, size } = row;
  if (type !== 'file' && type !== 'directory' && size === 0) return <div role="gridcell" />;
  const percent = size === 0 ? 0 : (100 * size) / totalBytes;
  const title = `${formatCount(size)} bytes, ${percent.toFixed(1)}% of the archive`;
  return (
    <div role="gridcell" className="tree-size" title={title}>
      <span>{formatSize(size)}</span>
      <span className="tree-bar">
        {percent >= 0.5 && <span style={{ width: `${percent}%` }} />}
      </span>
    </div>
  );
}

function TextCell({
  id,
  row,
}: {
  id: Exclude<TreeColumn['id'], 'size'>;
  row: PlacedRow;
}): ReactNode {
  const [text, title = text] = textOf(id, row);
  return (
    <div role="gridcell" className={`truncate muted ${id === 'mode' ? 'mono' : ''}`} title={title}>
      {text}
    </div>
  );
}

/** Returns what a cell says, and what its tooltip does where that is more. */
function textOf(id: Exclude<TreeColumn['id'], 'size'>, row: PlacedRow): [string, string?] {
  const { mtime, mode } = row;
  switch (id) {
    case 'mtime':
      return mtime === undefined ? [''] : [formatDate(mtime), formatDateTime(mtime)];
    case 'mode':
      return mode === undefined ? [''] : [formatMode(mode), mode.toString(8).padStart(4, '0')];
    case 'owner':
    case 'linkTarget':
      return [visibleText(row[id])];
  }
}
