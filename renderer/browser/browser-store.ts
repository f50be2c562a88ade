import { create } from 'zustand';
import type { Selection } from '../../shared/ipc/browse-calls.js';

interface BrowserStore {
  /** Undefined while nothing is selected. */
  readonly selection: Selection | undefined;
  readonly revealing: { readonly entryIndex: number; readonly line?: number } | undefined;
}

export const useBrowser = create<BrowserStore>(() => ({
  selection: undefined,
  revealing: undefined,
}));

/** Selects an entry in the tree and scrolls to it; with `line`, its preview opens at that line. */
export function reveal(entryIndex: number, line?: number): void {
  useBrowser.setState({ revealing: { entryIndex, line } });
}
