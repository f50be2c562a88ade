import { create } from 'zustand';
import type { Row, Selection, View } from '../../shared/ipc/browse-calls.js';
import { useWindow } from '../frame/window-store.js';

interface BrowserStore {
  /** Undefined while nothing is selected. */
  readonly selection: Selection | undefined;
  /** The row that the keyboard is on. */
  readonly cursor: Row | undefined;
  /** The row that the inspector shows: the cursor's, while anything is selected. */
  readonly focused: Row | undefined;
  /** The line at which its preview should open. Each request is a new object. */
  readonly line: { readonly number: number } | undefined;
  /** The node from which Shift extends the selection. */
  readonly pivot: number | undefined;
  readonly view: View;
  /** How many rows match the filter. */
  readonly matches: number | undefined;
  /** Each new object has the rows fetched again, and the row at `show` scrolled into view. */
  readonly request: { readonly show?: number; readonly isCentred?: boolean };
}

const FRESH: BrowserStore = {
  selection: undefined,
  cursor: undefined,
  focused: undefined,
  line: undefined,
  pivot: undefined,
  view: { sort: 'name', descending: false, filter: '' },
  matches: undefined,
  request: {},
};

export const useBrowser = create<BrowserStore>(() => FRESH);

/** For a change that the user made to the tree. */
export function refreshRows(): void {
  useBrowser.setState({ request: {} });
}

// The numbers of nodes hold for one scan.
useWindow.subscribe((now, before) => {
  const isSame =
    now.archive?.session === before.archive?.session &&
    (now.status?.generation ?? 0) === (before.status?.generation ?? 0);
  if (!isSame) useBrowser.setState(({ view }) => ({ ...FRESH, view: { ...view, filter: '' } }));
});
