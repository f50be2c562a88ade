import { create } from 'zustand';
import type { Failure } from '../../shared/failure.js';
import type { ArchiveStatus } from '../../shared/ipc/browse-calls.js';
import type { WindowState } from '../../shared/ipc/window-calls.js';
import { api, attempt, listen } from '../ipc/api.js';
import { perform } from './announcements.js';

interface WindowStore extends WindowState {
  /** This is undefined until the archive's worker has first spoken. */
  readonly status: ArchiveStatus | undefined;
  /** Says why the archive can no longer be shown: its worker is gone, or drawing it failed. */
  readonly fault: Failure | undefined;
}

/** Holds what this window shows, as the main process and the archive's worker tell it. */
export const useWindow = create<WindowStore>(() => ({
  archive: undefined,
  isFirst: false,
  recent: [],
  layout: {},
  status: undefined,
  fault: undefined,
}));

export async function connectWindow(): Promise<void> {
  listen('windowChanged', applyWindowState);
  listen('archiveStatusChanged', (status) => {
    useWindow.setState({ status });
  });
  listen('archiveLost', (fault) => {
    useWindow.setState({ fault });
  });
  const state = await api.windowState();
  useWindow.setState({ layout: state.layout, isFirst: state.isFirst });
  applyWindowState(state);
}

function applyWindowState({ archive, recent }: WindowState): void {
  useWindow.setState({ recent });
  const before = useWindow.getState().archive;
  if (archive?.session === before?.session) {
    // An archive that was located after a move keeps its worker, and all else but its path.
    if (archive?.path !== before?.path) useWindow.setState({ archive });
    return;
  }
  useWindow.setState({ archive, status: undefined, fault: undefined });
  if (archive === undefined) return;
  // The scan may have begun, or even ended, before this page was there to hear of it.
  void attempt('archiveStatus', undefined).then((outcome) => {
    if (useWindow.getState().archive !== archive) return;
    if (outcome.type === 'result') useWindow.setState({ status: outcome.value });
    else useWindow.setState({ fault: outcome.failure });
  });
}

/** Keeps a number between runs. Set a size when a drag ends, not while it goes on. */
export function rememberLayout(key: string, size: number): void {
  useWindow.setState(({ layout }) => ({ layout: { ...layout, [key]: size } }));
  perform(api.rememberLayout({ key, size }));
}

export function useRememberedSize(key: string, initial: number): [number, (size: number) => void] {
  const size = useWindow(({ layout }) => layout[key] ?? initial);
  return [size, (size) => rememberLayout(key, size)];
}

/** Keeps a part of the view on or off between runs. */
export function useRememberedToggle(
  key: string,
  initial: boolean,
): [boolean, (on: boolean) => void] {
  const isOn = useWindow(({ layout }) => (layout[key] ?? Number(initial)) === 1);
  return [isOn, (on) => rememberLayout(key, Number(on))];
}

/** Returns whether the scan ended with nothing to show but its failure. */
export function isUnreadable(status: ArchiveStatus | undefined): boolean {
  return status?.phase === 'failed' && status.entries === 0;
}

/** Calls `listener` whenever a new scan replaces the one that node numbers and edits belong to. */
export function onNewScan(listener: () => void): void {
  useWindow.subscribe((now, before) => {
    const isSame =
      now.archive?.session === before.archive?.session &&
      (now.status?.generation ?? 0) === (before.status?.generation ?? 0);
    if (!isSame) listener();
  });
}
