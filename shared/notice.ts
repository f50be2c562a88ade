/** Something that a job did differently from what was asked, or that the user should know. */
export interface Notice {
  /** A `note` loses nothing; the others mean that the result deserves a look. */
  readonly kind: 'skipped' | 'renamed' | 'lost' | 'note';
  /** The entry's name as text; empty where the notice is about the whole archive. */
  readonly path: string;
  readonly message: string;
  /** For `renamed`: the name it got. */
  readonly newPath?: string;
  /** For `lost`: the range of the tar stream. */
  readonly start?: number;
  readonly end?: number;
  /** For `lost`: more is missing than that range, and nothing tells how much. */
  readonly amountUnknown?: 'cut-off' | 'gap';
}
