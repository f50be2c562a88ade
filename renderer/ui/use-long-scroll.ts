import { type RefObject, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import {
  afterScroll,
  positionAt,
  scrollLimits,
  type ScrollPosition,
  TALLEST,
} from './scroll-scale.js';

export interface LongScroll {
  /** The list is scrolled this far, in its own pixels. */
  readonly top: number;
  readonly viewHeight: number;
  /** The scrolled element must be given this height. */
  readonly extent: number;
  /** Adding this to a place in the list gives its place in the scrolled element. */
  readonly shift: number;
  readonly scrollTo: (top: number) => void;
  /** Spread these on the scrolling element. */
  readonly handlers: { readonly onScroll: () => void; readonly onScrollEnd: () => void };
}

/**
 * Scrolls a list of any height; the usual virtual lists end where a page runs out of pixels.
 * `inset` is what a sticky header takes from the view.
 */
export function useLongScroll(
  ref: RefObject<HTMLElement | null>,
  height: number,
  inset = 0,
): LongScroll {
  const [viewHeight, setViewHeight] = useState(innerHeight);
  const [position, setPosition] = useState<ScrollPosition>({ top: 0, scrollTop: 0 });
  // `scrollend` can follow `scroll` before React has drawn, and must not see the position before.
  const latest = useRef(position);
  const moveTo = (next: ScrollPosition): void => setPosition((latest.current = next));
  const limits = (): ScrollPosition =>
    scrollLimits(height, (ref.current?.clientHeight ?? inset) - inset);

  const scrollTo = (top: number): void => {
    const element = ref.current;
    if (element === null) return;
    const next = positionAt(top, limits());
    element.scrollTop = next.scrollTop;
    moveTo({ top: next.top, scrollTop: element.scrollTop });
  };
  const alignThumb = (): void => {
    const { top, scrollTop } = latest.current;
    if (height > TALLEST || top !== scrollTop || top > limits().top) scrollTo(top);
  };
  const onScroll = (): void => {
    const scrollTop = ref.current?.scrollTop ?? 0;
    const before = latest.current;
    if (scrollTop !== before.scrollTop) moveTo(afterScroll(before, scrollTop, limits()));
  };

  const onNewHeight = useEffectEvent(alignThumb);
  useLayoutEffect(() => onNewHeight(), [height]);
  useLayoutEffect(() => {
    const element = ref.current;
    if (element === null) return;
    const observer = new ResizeObserver(() => setViewHeight(element.clientHeight - inset));
    observer.observe(element);
    return () => observer.disconnect();
  }, [ref, inset]);

  return {
    top: position.top,
    viewHeight,
    extent: Math.min(height, TALLEST),
    shift: position.scrollTop - position.top,
    scrollTo,
    handlers: { onScroll, onScrollEnd: alignThumb },
  };
}
