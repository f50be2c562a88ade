/**
 * Tells of something that a job did differently from what was asked, or that the user should know.
 */
export interface Notice {
  /** A `note` loses nothing; the others mean that the result deserves a look. */
  readonly kind: 'skipped' | 'renamed' | 'lost' | 'note';
  /** Gives the entry's name as text. It is empty where the notice is about the whole archive. */
  readonly path: string;
  readonly message: string;
  /** A `renamed` entry got this name. */
  readonly newPath?: string;
  /** What is `lost` lies in this range of the tar stream. */
  readonly start?: number;
  readonly end?: number;
  /** With `lost`, this says that more is missing than that range, and nothing tells how much. */
  readonly amountUnknown?: 'cut-off' | 'gap';
}
