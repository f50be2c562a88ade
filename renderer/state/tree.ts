import { create } from 'zustand';
import type { Row, Selection, View } from '../../shared/ipc/browse-calls.js';
import { onNewScan } from './window.js';

interface TreeStore {
  /** This is undefined while nothing is selected. */
  readonly selection: Selection | undefined;
  /** This is the row that the keyboard is on. */
  readonly cursor: Row | undefined;
  /** This is the row that the inspector shows: the cursor's, while anything is selected. */
  readonly focused: Row | undefined;
  /** The preview should open at this line. Each request is a new object. */
  readonly line: { readonly number: number } | undefined;
  /** This is the node from which Shift extends the selection. */
  readonly pivot: number | undefined;
  readonly view: View;
  /** This is how many rows match the filter. */
  readonly matches: number | undefined;
  /** Each new object has the rows fetched again, and scrolls to `show` or to `topRow`. */
  readonly request: {
    readonly show?: number;
    readonly isCentred?: boolean;
    readonly topRow?: number;
  };
  /** This is the position of the row at the top of the view, once scrolling has come to rest. */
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
