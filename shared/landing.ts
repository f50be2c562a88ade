/** A landing says where an extraction will put its files, before anything is written. */
export interface Landing {
  /** The user will find the files here. */
  readonly path: string;
  /** It makes a new folder or one file at `path`, or else fills the empty folder that is there. */
  readonly makes: 'folder' | 'file' | 'contents';
  /** The new folder or file gets this name. */
  readonly name: string | undefined;
  /** This name was wanted, but something has it, so `name` has a number. */
  readonly taken: string | undefined;
  readonly freeBytes: number | undefined;
}
