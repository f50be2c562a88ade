/** What tells one state of a file from another. */
export interface FileStamp {
  readonly size: number;
  readonly inode: string;
  readonly modified: string;
}

/** A file, and what it was when it was opened. */
export interface StampedFile {
  readonly path: string;
  readonly stamp: FileStamp;
}
