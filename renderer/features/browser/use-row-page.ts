import {
  type RefObject,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import type { RowPage, View } from '../../../shared/ipc/browse-calls.js';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { useTree } from '../../state/tree.js';
import { useWindow } from '../../state/window.js';
import { type LongScroll, useLongScroll } from '../../ui/use-long-scroll.js';
import { useSettled } from '../../ui/use-settled.js';
import { ROW_HEIGHT } from './tree-row.js';

/** This must match the header's height in browser.css. */
const HEADER_HEIGHT = 28;
/** This many rows are fetched beyond each end of the view, and more once half are used up. */
const MARGIN = 64;
/** During a scan, the worker spends at most about one part in this many on rows. */
const SCAN_SHARE = 6;
/** With fewer entries, an answer is slow only because the window is still being drawn. */
const CHEAP_ENTRIES = 10_000;

interface Loaded {
  readonly page: RowPage;
  /** The page answers this view, request and revision. */
  readonly view: View;
  readonly request: object;
  readonly revision: string;
  /** The list is to be scrolled here as it appears. */
  readonly top: number | undefined;
  readonly restUntil: number;
}

/**
 * Returns the rows in and around the view. As the scan adds rows above them, the list scrolls by as
 * much, so that what the user is looking at stays where it is.
 */
export function useRowPage(ref: RefObject<HTMLElement | null>): {
  page: RowPage | undefined;
  scroll: LongScroll;
} {
  const view = useTree((state) => state.view);
  const request = useTree((state) => state.request);
  const revision = useWindow(({ status }) => [status?.entries, status?.findingsRevision].join());
  const [loaded, setLoaded] = useState<Loaded>();
  const page = loaded?.page;
  const scroll = useLongScroll(ref, (page?.total ?? 0) * ROW_HEIGHT, HEADER_HEIGHT);
  const isLoading = useRef(false);
  const isMounted = useRef(false);

  const first = Math.floor(scroll.top / ROW_HEIGHT);
  const count = Math.ceil(scroll.viewHeight / ROW_HEIGHT) + 1;
  const isAsked = loaded?.view !== view || loaded.request !== request;
  const isUrgent = isAsked || !covers(loaded.page, first, count);
  const isBehind = loaded?.revision !== revision;

  const load = useEffectEvent(async () => {
    if (isLoading.current) return;
    isLoading.current = true;
    const startedAt = performance.now();
    const share = (useWindow.getState().status?.entries ?? 0) < CHEAP_ENTRIES ? 0 : SCAN_SHARE;
    const { focused, cursor } = useTree.getState();
    const top = loaded?.request === request ? undefined : topFor(request, scroll);
    const inView = page?.rows.filter(
      ({ position }) => position >= first && position < first + count,
    );
    const anchor =
      inView?.find(({ node }) => node === cursor?.node) ?? (first > 0 ? inView?.[0] : undefined);
    const answer = await api
      .rows({
        view,
        start: Math.max(0, Math.floor((top ?? scroll.top) / ROW_HEIGHT) - MARGIN),
        count: count + 2 * MARGIN,
        anchor: isAsked ? undefined : anchor && { node: anchor.node, position: anchor.position },
        focused: focused?.node,
      })
      .finally(() => (isLoading.current = false));
    if (!isMounted.current) return;
    const restUntil = startedAt + (performance.now() - startedAt) * share;
    const fresh = isAsked || isBehind ? answer : withKnownRows(answer, page);
    setLoaded({ page: fresh, view, request, revision, top, restUntil });
    publishPage(answer);
  });

  const place = useEffectEvent(({ top, page: { shift } }: Loaded) => {
    if (top !== undefined || shift !== 0) scroll.scrollTo(top ?? scroll.top + shift * ROW_HEIGHT);
  });
  useLayoutEffect(() => {
    if (loaded !== undefined) place(loaded);
  }, [loaded]);

  useEffect(() => {
    isMounted.current = true;
    return () => {
      isMounted.current = false;
    };
  }, []);
  useEffect(() => {
    if (!isUrgent && !isBehind) return;
    const isScanning = useWindow.getState().status?.phase === 'scanning';
    const wait = isUrgent || !isScanning ? 0 : loaded.restUntil - performance.now();
    const timer = setTimeout(() => perform(load()), wait);
    return () => clearTimeout(timer);
  }, [isUrgent, isBehind, loaded, revision]);

  const topRow = useSettled(first);
  useEffect(() => useTree.setState({ topRow }), [topRow]);

  return { page, scroll };
}

function covers({ rows, total }: RowPage, first: number, count: number): boolean {
  const start = rows[0]?.position ?? 0;
  const wantedEnd = Math.min(total, first + count + MARGIN / 2);
  return start <= Math.max(0, first - MARGIN / 2) && start + rows.length >= wantedEnd;
}

/** Rows that are as they were keep their objects, and so are not drawn again. */
function withKnownRows(page: RowPage, before: RowPage | undefined): RowPage {
  const known = new Map(before?.rows.map((row) => [row.position, row]));
  const rows = page.rows.map((row) => {
    const old = known.get(row.position);
    return old?.node === row.node ? old : row;
  });
  return { ...page, rows };
}

/** Returns where to scroll to so that a row is in view, unless it is already. */
function topFor(
  { show, isCentred, topRow }: { show?: number; isCentred?: boolean; topRow?: number },
  { top, viewHeight }: LongScroll,
): number | undefined {
  if (show === undefined) return topRow === undefined ? undefined : topRow * ROW_HEIGHT;
  const highest = show * ROW_HEIGHT;
  const lowest = highest + ROW_HEIGHT - viewHeight;
  if (top >= lowest && top <= highest) return undefined;
  if (isCentred === true)
    return Math.max(0, show - Math.floor(viewHeight / ROW_HEIGHT / 2)) * ROW_HEIGHT;
  return top > highest ? highest : lowest;
}

/** Tells the rest of the window what a page says about it. */
function publishPage({ matches, focused }: RowPage): void {
  const shown = useTree.getState().focused;
  const same = (key: keyof NonNullable<typeof shown>): boolean => shown?.[key] === focused?.[key];
  const isAlike = (['entry', 'path', 'type', 'size', 'count'] as const).every(same);
  const hasChanged = same('node') && !(isAlike && shown?.edit?.kind === focused?.edit?.kind);
  useTree.setState(hasChanged ? { matches, focused } : { matches });
}
