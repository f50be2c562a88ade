import { create } from 'zustand';
import type { Row, Selection } from '../../shared/ipc/browse-calls.js';
import { perform } from '../frame/announcements.js';
import { api } from '../ipc/api.js';

interface BrowserStore {
  /** Undefined while nothing is selected. */
  readonly selection: Selection | undefined;
  /** The selected row that the inspector shows. */
  readonly focused: Row | undefined;
  /** The line at which its preview should open. Each request is a new object. */
  readonly line: { readonly number: number } | undefined;
  /** What the tree has been asked to show, until it has done so. */
  readonly revealing: { entry: number; line?: number } | { node: number } | undefined;
}

export const useBrowser = create<BrowserStore>(() => ({
  selection: undefined,
  focused: undefined,
  line: undefined,
  revealing: undefined,
}));

/** Selects an entry in the tree and scrolls to it; with `line`, its preview opens at that line. */
export function reveal(entry: number, line?: number): void {
  useBrowser.setState({ revealing: { entry, line } });
}

export function revealNode(node: number): void {
  useBrowser.setState({ revealing: { node } });
}

/** Shows the tarball that a node holds, in place of the archive that holds it. */
export function openNested(node: number): void {
  perform(api.openNested({ node }));
}
