import { useVirtualizer } from '@tanstack/react-virtual';
import { useId, useRef, type KeyboardEvent, type ReactNode } from 'react';

interface VirtualListProps {
  readonly label: string;
  readonly className?: string;
  readonly count: number;
  readonly rowHeight?: number;
  /** With this, one row can be chosen, by click or by key. Without it, the list only scrolls. */
  readonly choice?: {
    readonly index: number | undefined;
    readonly onChoose: (index: number) => void;
  };
  readonly children: (index: number) => ReactNode;
}

/** Shows any number of rows of one height, of which only those in view are drawn. */
export function VirtualList(props: VirtualListProps): ReactNode {
  const { label, className = '', count, rowHeight = 24, choice, children } = props;
  const chosenId = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    const at = choice?.index ?? -1;
    const screenful = Math.floor(event.currentTarget.clientHeight / rowHeight);
    const target = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      PageDown: at + screenful,
      PageUp: at - screenful,
      Home: 0,
      End: count,
      Enter: at,
    }[event.key];
    if (choice === undefined || target === undefined) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(count - 1, target));
    virtualizer.scrollToIndex(index);
    choice.onChoose(index);
  };

  const rows = virtualizer.getVirtualItems();
  return (
    <div
      ref={scroller}
      className={`virtual-list ${className}`}
      role={choice ? 'listbox' : 'list'}
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={
        rows.some(({ index }) => index === choice?.index) ? chosenId : undefined
      }
      onKeyDown={onKeyDown}
    >
      <div style={{ height: virtualizer.getTotalSize(), paddingTop: rows[0]?.start }}>
        {rows.map(({ index }) => (
          <div
            key={index}
            id={index === choice?.index ? chosenId : undefined}
            className="virtual-row"
            role={choice ? 'option' : 'listitem'}
            aria-selected={choice && index === choice.index}
            aria-posinset={index + 1}
            aria-setsize={count}
            style={{ height: rowHeight }}
            onClick={() => choice?.onChoose(index)}
          >
            {children(index)}
          </div>
        ))}
      </div>
    </div>
  );
}
