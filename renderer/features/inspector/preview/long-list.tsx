import { useEffect, useEffectEvent, useLayoutEffect, useRef, type ReactNode } from 'react';
import { useLongScroll } from '../../../ui/use-long-scroll.js';

/** This must match the height of a row in preview.css. */
export const ROW_HEIGHT = 18;

/** Rows are drawn in runs of this many, and one run beyond each end of the view. */
const RUN = 16;

/** A span runs from `start` up to, and not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface LongListProps {
  readonly label: string;
  readonly count: number;
  /** Each new object scrolls that row into view, a third of the way down. */
  readonly target: { readonly row: number } | undefined;
  /** This is asked once, for the row to begin at. Without it, the list begins at `target`. */
  readonly firstRow?: () => number | undefined;
  /** This is told which row has come to the top. */
  readonly onTopRow?: (row: number) => void;
  /** Draws the rows of a span. */
  readonly children: (span: Span) => ReactNode;
}

/** Draws a scrolling list of any length: the hex of one large file can have a billion rows. */
export function LongList(props: LongListProps): ReactNode {
  const { label, count, target, firstRow, onTopRow, children } = props;
  const ref = useRef<HTMLDivElement>(null);
  const scroll = useLongScroll(ref, count * ROW_HEIGHT);

  const onTarget = useEffectEvent((row: number) => {
    const rowsAbove = Math.floor((ref.current?.clientHeight ?? 0) / 3 / ROW_HEIGHT);
    scroll.scrollTo((row - rowsAbove) * ROW_HEIGHT);
  });
  useLayoutEffect(() => {
    if (target !== undefined) onTarget(target.row);
  }, [target]);
  const onMount = useEffectEvent(() => {
    const row = firstRow?.();
    if (row !== undefined) scroll.scrollTo(row * ROW_HEIGHT);
  });
  useLayoutEffect(() => onMount(), []);
  const topRow = Math.floor(scroll.top / ROW_HEIGHT);
  useEffect(() => onTopRow?.(topRow), [onTopRow, topRow]);

  const runAt = (top: number): number => Math.floor(top / ROW_HEIGHT / RUN);
  const start = Math.min(count, Math.max(0, runAt(scroll.top) - 1) * RUN);
  const end = Math.min(count, (runAt(scroll.top + scroll.viewHeight) + 2) * RUN);
  return (
    <div
      ref={ref}
      className="long-list mono"
      role="group"
      aria-label={label}
      tabIndex={0}
      onKeyDown={(event) => {
        if (event.key !== 'Home' && event.key !== 'End') return;
        event.preventDefault();
        scroll.scrollTo(event.key === 'Home' ? 0 : count * ROW_HEIGHT);
      }}
      {...scroll.handlers}
    >
      <div className="long-list-extent" style={{ height: scroll.extent }}>
        <div style={{ marginTop: start * ROW_HEIGHT + scroll.shift }}>
          {children({ start, end })}
        </div>
      </div>
    </div>
  );
}

/** Holds the place of rows that have not come yet. */
export function BlankRows({ count }: { count: number }): ReactNode {
  return count > 0 && <div className="list-spacer" style={{ height: count * ROW_HEIGHT }} />;
}
