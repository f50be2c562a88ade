import { useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import {
  afterScroll,
  positionAt,
  scrollLimits,
  TALLEST,
  type ScrollPosition,
} from '../../ui/scroll-scale.js';

/** As in preview.css. */
const ROW_HEIGHT = 18;

/** Rows are drawn in runs of this many, and one run beyond each end of the view. */
const RUN = 16;

/** From `start` up to, and not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

interface LongListProps {
  readonly label: string;
  readonly count: number;
  /** Each new object scrolls that row into view, a third of the way down. */
  readonly target: { readonly row: number } | undefined;
  /** Draws the rows of a span. */
  readonly children: (span: Span) => ReactNode;
}

/**
 * A scrolling list of any length. The hex of one large file has more rows than a page has pixels,
 * which is where the usual virtual lists end.
 */
export function LongList({ label, count, target, children }: LongListProps): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const [viewHeight, setViewHeight] = useState(innerHeight);
  const [position, setPosition] = useState<ScrollPosition>({ top: 0, scrollTop: 0 });
  const height = count * ROW_HEIGHT;
  const limits = (): ScrollPosition => scrollLimits(height, ref.current?.clientHeight ?? 0);

  const scrollTo = (top: number): void => {
    const element = ref.current;
    if (element === null) return;
    const next = positionAt(top, limits());
    element.scrollTop = next.scrollTop;
    setPosition({ top: next.top, scrollTop: element.scrollTop });
  };
  const alignThumb = (): void => {
    if (height > TALLEST) scrollTo(position.top);
  };
  const onGrowth = useEffectEvent(alignThumb);
  const onTarget = useEffectEvent((row: number) => {
    const rowsAbove = Math.floor((ref.current?.clientHeight ?? 0) / 3 / ROW_HEIGHT);
    scrollTo((row - rowsAbove) * ROW_HEIGHT);
  });

  useLayoutEffect(() => {
    const element = ref.current;
    if (element === null) return;
    const observer = new ResizeObserver(() => setViewHeight(element.clientHeight));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => onGrowth(), [count]);
  useLayoutEffect(() => {
    if (target !== undefined) onTarget(target.row);
  }, [target]);

  const runAt = (top: number): number => Math.floor(top / ROW_HEIGHT / RUN);
  const start = Math.min(count, Math.max(0, runAt(position.top) - 1) * RUN);
  const end = Math.min(count, (runAt(position.top + viewHeight) + 2) * RUN);
  const offset = position.scrollTop + start * ROW_HEIGHT - position.top;
  return (
    <div
      ref={ref}
      className="long-list mono"
      role="group"
      aria-label={label}
      tabIndex={0}
      onScroll={({ currentTarget: { scrollTop } }) => {
        const reach = limits();
        setPosition((before) =>
          scrollTop === before.scrollTop ? before : afterScroll(before, scrollTop, reach),
        );
      }}
      onScrollEnd={alignThumb}
      onKeyDown={(event) => {
        if (event.key !== 'Home' && event.key !== 'End') return;
        event.preventDefault();
        scrollTo(event.key === 'Home' ? 0 : height);
      }}
    >
      <div className="long-list-extent" style={{ height: Math.min(height, TALLEST) }}>
        <div style={{ marginTop: offset }}>{children({ start, end })}</div>
      </div>
    </div>
  );
}

/** Holds the place of rows that have not come yet. */
export function BlankRows({ count }: { count: number }): ReactNode {
  return count > 0 && <div style={{ height: count * ROW_HEIGHT }} />;
}
