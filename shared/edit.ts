/**
 * Describes one change to an archive. Its paths are those that the changes before it have left,
 * with one character for each byte.
 */
export type Edit =
  /** `source` is a file or folder on disk. An empty `path` takes a folder's contents. */
  | { readonly type: 'add'; readonly path: string; readonly source: string }
  /** Makes an empty folder, with an entry of its own. */
  | { readonly type: 'folder'; readonly path: string }
  /**
   * With `mayBeGlob`, a path that names no entry and has a wildcard removes all that it matches.
   */
  | { readonly type: 'remove'; readonly path: string; readonly mayBeGlob?: boolean }
  | { readonly type: 'rename'; readonly path: string; readonly newPath: string };
