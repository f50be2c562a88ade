import { api } from '../ipc/api.js';
import { perform } from './announcements.js';
import { useTree } from './tree.js';
import { useWindow } from './window.js';

/**
 * Reads the archive anew, or moves the window to the one at `path`. Once that has been scanned, the
 * same folders are open and the same entries selected, as far as they are still there.
 */
export async function rescan(path?: string): Promise<void> {
  const { selection, cursor, topRow, view } = useTree.getState();
  const { status, fault } = useWindow.getState();
  const isShown = fault === undefined && status?.trail.length === 1;
  const bookmark = isShown
    ? await api.makeBookmark({ nodes: selection?.nodes ?? [], cursor: cursor?.node })
    : undefined;
  await api.reloadArchive({ path, view: isShown ? status.stack?.view : undefined });
  if (bookmark === undefined) return;

  const restore = async (): Promise<void> => {
    const { nodes, cursor: from } = await api.followBookmark(bookmark);
    const row =
      from === undefined ? undefined : await api.findRow({ view, target: { from, by: 0 } });
    const cursor = row?.node === from ? row : undefined;
    useTree.setState((now) => {
      // What the user has done during a long scan comes first.
      if (now.cursor !== undefined || now.view.filter !== '') return { request: {} };
      const selection = nodes.length > 0 ? { nodes } : undefined;
      const focused = selection && cursor;
      return { view, selection, cursor, focused, pivot: cursor?.node, request: { topRow } };
    });
  };
  perform(restore());
}
