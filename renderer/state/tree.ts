import { create } from 'zustand';
import type { Row, Selection, View } from '../../shared/ipc/browse-calls.js';
import { onNewScan } from './window.js';

interface TreeStore {
  /** This is undefined while nothing is selected. */
  readonly selection: Selection | undefined;
  /** The keyboard is on this row. */
  readonly cursor: Row | undefined;
  /** The inspector shows this row, which is the cursor's while anything is selected. */
  readonly focused: Row | undefined;
  /** The preview should open at this line. Each request is a new object. */
  readonly line: { readonly number: number } | undefined;
  /** Shift extends the selection from this node. */
  readonly pivot: number | undefined;
  readonly view: View;
  /** This many rows match the filter. */
  readonly matches: number | undefined;
  /** Each new object has the rows fetched again, and scrolls to `show` or to `topRow`. */
  readonly request: {
    readonly show?: number;
    readonly isCentred?: boolean;
    readonly topRow?: number;
  };
  /** The row at this position is at the top of the view, once scrolling has come to rest. */
  readonly topRow: number;
}

const FRESH: TreeStore = {
  selection: undefined,
  cursor: undefined,
  focused: undefined,
  line: undefined,
  pivot: undefined,
  view: { sort: 'name', descending: false, filter: '' },
  matches: undefined,
  request: {},
  topRow: 0,
};

export const useTree = create<TreeStore>(() => FRESH);

/** Fetches the rows again, after a change that the user made to the tree. */
export function refreshRows(): void {
  useTree.setState({ request: {} });
}

onNewScan(() => useTree.setState(({ view }) => ({ ...FRESH, view: { ...view, filter: '' } })));
