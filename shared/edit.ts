/**
 * One change to an archive. Its paths are those that the changes before it have left, with one
 * character for each byte.
 */
export type Edit =
  /** `source` is a file or folder on disk. An empty `path` takes a folder's contents. */
  | { readonly type: 'add'; readonly path: string; readonly source: string }
  | { readonly type: 'remove'; readonly path: string }
  | { readonly type: 'rename'; readonly path: string; readonly newPath: string };
