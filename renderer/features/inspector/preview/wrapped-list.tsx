import { useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { TALLEST } from '../../../ui/scroll-scale.js';
import { ROW_HEIGHT, type LongListProps } from './long-list.js';

/** Rows are drawn in runs of this many, and one run beyond each end of the view. */
const RUN = 32;

/** A row that is to be scrolled to, once it has been drawn. */
interface Goal {
  readonly row: number;
  /** It comes to rest this far down the view, from 0 to 1. */
  readonly share: number;
}

/**
 * Draws a list as `LongList` does, for rows that are as tall as their wrapped text makes them.
 * Only the rows near the view are laid out, and spacers stand for the rest as if they did not wrap.
 * Each row must carry its number as `data-row`.
 */
export function WrappedList(props: LongListProps): ReactNode {
  const { label, count, target, firstRow, onTopRow, children } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const drawn = useRef<HTMLDivElement>(null);
  const goal = useRef<Goal>(undefined);
  const guessedTop = useRef<number>(undefined);
  const [run, setRun] = useState(0);

  const start = Math.min(count, Math.max(0, run - 1) * RUN);
  const end = Math.min(count, (run + 2) * RUN + Math.ceil(screen.height / ROW_HEIGHT));
  const spacerRowHeight = Math.min(ROW_HEIGHT, TALLEST / count);

  const approachGoal = (): void => {
    const [list, wanted] = [scroller.current, goal.current];
    if (list === null || wanted === undefined) return;
    const row = list.querySelector(`[data-row="${wanted.row}"]`);
    if (row === null) {
      // Until its page has come, the place where it will be is the best guess.
      list.scrollTop = wanted.row * spacerRowHeight;
      guessedTop.current = list.scrollTop;
    } else {
      const fromTop = row.getBoundingClientRect().top - list.getBoundingClientRect().top;
      const isEnd = wanted.share === 1;
      list.scrollTop = isEnd
        ? list.scrollHeight
        : list.scrollTop + fromTop - wanted.share * list.clientHeight;
      goal.current = undefined;
    }
  };
  const goTo = (row: number, share: number): void => {
    goal.current = { row: Math.max(0, Math.min(row, count - 1)), share };
    const wantedRun = Math.floor(goal.current.row / RUN);
    if (wantedRun === run) approachGoal();
    else setRun(wantedRun);
  };

  const onScroll = (): void => {
    const [list, rows] = [scroller.current, drawn.current];
    if (list === null || rows === null) return;
    // Only the user's own scrolling may replace a goal that has not been reached yet.
    if (goal.current !== undefined && list.scrollTop === guessedTop.current) return;
    const view = list.getBoundingClientRect();
    const { top, bottom } = rows.getBoundingClientRect();
    const isAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 1;
    if (isAtEnd && end < count) goTo(count, 1);
    else if (top > view.top + 1) goTo(Math.floor(list.scrollTop / spacerRowHeight), 0);
    else if (bottom < view.top) goTo(end + Math.floor((view.top - bottom) / spacerRowHeight), 0);
    else if (goal.current === undefined) {
      const row = topRowOf(rows, view.top) ?? start + Math.floor((view.top - top) / ROW_HEIGHT);
      holdingStill(list, row, () => flushSync(() => setRun(Math.floor(row / RUN))));
      onTopRow?.(row);
    }
  };

  const onRows = useEffectEvent(approachGoal);
  const onGoal = useEffectEvent(goTo);
  const onMount = useEffectEvent(() => {
    const row = firstRow?.();
    if (row !== undefined) goTo(row, 0);
  });
  useLayoutEffect(() => onRows(), [run]);
  useLayoutEffect(() => {
    if (target !== undefined) onGoal(target.row, 1 / 3);
  }, [target]);
  useLayoutEffect(() => {
    onMount();
    const observer = new MutationObserver(() => onRows());
    if (drawn.current !== null) observer.observe(drawn.current, { childList: true });
    return () => observer.disconnect();
  }, []);

  return (
    <div
      ref={scroller}
      className="long-list wrapped-list mono"
      role="group"
      aria-label={label}
      tabIndex={0}
      onScroll={onScroll}
      onKeyDown={(event) => {
        if (event.key !== 'Home' && event.key !== 'End') return;
        event.preventDefault();
        if (event.key === 'Home') goTo(0, 0);
        else goTo(count, 1);
      }}
    >
      <div className="list-spacer" style={{ height: start * spacerRowHeight }} />
      <div ref={drawn}>{children({ start, end })}</div>
      <div className="list-spacer" style={{ height: (count - end) * spacerRowHeight }} />
    </div>
  );
}

/**
 * Keeps a row where it is on the screen while `change` draws others above it. Chromium mostly does
 * that by itself, but not straight after a jump.
 */
function holdingStill(list: HTMLElement, row: number, change: () => void): void {
  const topOfRow = (): number | undefined =>
    list.querySelector(`[data-row="${row}"]`)?.getBoundingClientRect().top;
  const before = topOfRow();
  change();
  const after = topOfRow();
  if (before !== undefined && after !== undefined && Math.abs(after - before) >= 1)
    list.scrollTop += after - before;
}

/** Returns the number of the row that lies across a height on the screen, if one is drawn there. */
function topRowOf(rows: HTMLElement, y: number): number | undefined {
  for (const row of rows.querySelectorAll<HTMLElement>('[data-row]')) {
    const { top, bottom } = row.getBoundingClientRect();
    if (bottom > y + 1) return top <= y + 1 ? Number(row.dataset.row) : undefined;
  }
  return undefined;
}
