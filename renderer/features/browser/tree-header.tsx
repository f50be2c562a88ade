import { ChevronDown, ChevronUp } from 'lucide-react';
import { type KeyboardEvent, memo, type PointerEvent, type ReactNode, useRef } from 'react';
import { COLUMN_COMMANDS, COMMANDS } from '../../../shared/commands.js';
import type { ColumnId } from '../../../shared/ipc/browse-calls.js';
import { CommandItem } from '../../state/command-controls.js';
import { sortBy } from '../../state/navigation.js';
import { useTree } from '../../state/tree.js';
import { useRememberedSize, useWindow } from '../../state/window.js';
import { ContextMenu, MenuLabel } from '../../ui/menu.js';
import { MIN_COLUMN_WIDTH, type TreeColumn, widthKey } from './columns.js';

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: 16, ArrowRight: -16 };

interface Props {
  readonly columns: readonly TreeColumn[];
  readonly spare: number;
}

export const TreeHeader = memo(function TreeHeader({ columns, spare }: Props): ReactNode {
  const headings = (
    <div role="rowgroup" className="tree-header">
      <div role="row" className="tree-row" aria-rowindex={1}>
        <Heading id="name" title="Name" />
        {columns.map((column) => (
          <ResizableHeading key={column.id} column={column} widest={column.width + spare} />
        ))}
      </div>
    </div>
  );
  return (
    <ContextMenu trigger={headings}>
      <MenuLabel>Columns</MenuLabel>
      {COLUMN_COMMANDS.map((command) => (
        <CommandItem key={command} command={command} />
      ))}
    </ContextMenu>
  );
});

interface HeadingProps {
  readonly id: ColumnId;
  readonly title: string;
  readonly onKeyDown?: (event: KeyboardEvent) => void;
  readonly children?: ReactNode;
}

function Heading({ id, title, onKeyDown, children }: HeadingProps): ReactNode {
  const order = useTree(({ view }) => {
    if (view.sort !== id) return undefined;
    return view.descending ? 'descending' : 'ascending';
  });
  const Arrow = order === 'descending' ? ChevronDown : ChevronUp;
  return (
    <div role="columnheader" className="tree-heading" aria-sort={order}>
      <button type="button" onClick={() => sortBy(id)} onKeyDown={onKeyDown}>
        <span className="truncate">{title}</span>
        {order && <Arrow size={12} aria-hidden />}
      </button>
      {children}
    </div>
  );
}

/** Dragging or the arrow keys move this heading's left edge, and the name column gives way. */
function ResizableHeading({ column, widest }: { column: TreeColumn; widest: number }): ReactNode {
  const key = widthKey(column.id);
  const [, remember] = useRememberedSize(key, column.width);
  const rightEdge = useRef(0);
  const within = (width: number): number =>
    Math.round(Math.max(MIN_COLUMN_WIDTH, Math.min(width, widest)));

  const drag = ({ currentTarget, pointerId, clientX }: PointerEvent): void => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const width = within(rightEdge.current - clientX);
    useWindow.setState(({ layout }) => ({ layout: { ...layout, [key]: width } }));
  };
  return (
    <Heading
      id={column.id}
      title={COMMANDS[`${column.id}Column`].label}
      onKeyDown={(event) => {
        const step = KEY_STEPS[event.key];
        if (step !== undefined) remember(within(column.width + step));
      }}
    >
      <span
        className="tree-resizer"
        onPointerDown={({ currentTarget, pointerId, clientX }) => {
          currentTarget.setPointerCapture(pointerId);
          rightEdge.current = clientX + column.width;
        }}
        onPointerMove={drag}
        onLostPointerCapture={() => remember(column.width)}
      />
    </Heading>
  );
}
