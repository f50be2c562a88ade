import { type RefObject, useEffectEvent, useLayoutEffect, useState } from 'react';
import {
  afterScroll,
  positionAt,
  scrollLimits,
  type ScrollPosition,
  TALLEST,
} from './scroll-scale.js';

export interface LongScroll {
  /** How far the list is scrolled, in its own pixels. */
  readonly top: number;
  readonly viewHeight: number;
  /** The height to give the scrolled element. */
  readonly extent: number;
  /** What to add to a place in the list to get its place in that element. */
  readonly shift: number;
  readonly scrollTo: (top: number) => void;
  /** For the scrolling element. */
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
  const limits = (): ScrollPosition =>
    scrollLimits(height, (ref.current?.clientHeight ?? inset) - inset);

  const scrollTo = (top: number): void => {
    const element = ref.current;
    if (element === null) return;
    const next = positionAt(top, limits());
    element.scrollTop = next.scrollTop;
    setPosition({ top: next.top, scrollTop: element.scrollTop });
  };
  const alignThumb = (): void => {
    const isScaled = height > TALLEST || position.top !== position.scrollTop;
    if (isScaled || position.top > limits().top) scrollTo(position.top);
  };
  const onScroll = (): void => {
    const scrollTop = ref.current?.scrollTop ?? 0;
    const reach = limits();
    setPosition((before) =>
      scrollTop === before.scrollTop ? before : afterScroll(before, scrollTop, reach),
    );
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
