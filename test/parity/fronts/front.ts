// The one interface behind which the command, the library and the window are asked the same things.
import type { StackOptions } from '../../../electron/library/options.js';
import type { Difference } from '../../../shared/difference.js';
import type { EntryType } from '../../../shared/entry-kind.js';
import type { LinkMode, UnsafeMode } from '../../../shared/extraction.js';
import type { Finding } from '../../../shared/finding.js';
import type { Notice } from '../../../shared/notice.js';

/** A front has said no, in its ordinary way. Anything else that is thrown is a fault. */
export class Refusal extends Error {}

export interface Reading extends StackOptions {
  readonly encoding?: string | undefined;
  readonly salvage?: boolean | undefined;
}

export interface Extracting {
  /** Without it, the whole archive. */
  readonly path?: string;
  readonly strip?: number;
  readonly links?: LinkMode;
  readonly unsafe?: UnsafeMode;
}

export type Change =
  | { readonly type: 'remove'; readonly path: string }
  | { readonly type: 'rename'; readonly path: string; readonly name: string }
  /** The new file lies at `path` inside the folder `base`. */
  | { readonly type: 'add'; readonly path: string; readonly base: string };

/** What a search gives in place of the line, for a file that is not text. */
export const BINARY = '(binary)';

/** Paths in the archive are spelled as a listing spells them. A verb that a front lacks is left out. */
export interface OpenedArchive {
  /** In the order of the archive. */
  list(): Promise<{ path: string; type: EntryType; size: number }[]>;
  cat(path: string): Promise<string>;
  check(): Promise<Pick<Finding, 'code' | 'severity' | 'path'>[]>;
  extract(folder: string, how?: Extracting): Promise<Pick<Notice, 'kind' | 'path'>[]>;
  /** Writes a .tar.gz. */
  convert(output: string): Promise<unknown>;
  search?(pattern: string): Promise<{ path: string; text: string }[]>;
  /** By type, content and link target alone. */
  compare?(other: string): Promise<Pick<Difference, 'change' | 'path' | 'fields'>[]>;
  /** Writes the changed archive to `output`. */
  edit?(change: Change, output: string): Promise<unknown>;
  portableCopy?(output: string): Promise<unknown>;
}

export interface Front {
  readonly name: string;
  /** Each job costs a process or a thread, so it is asked about few paths. */
  readonly isSlow: boolean;
  /** Its verbs share no state, so it is asked about several at once. */
  readonly isStateless: boolean;
  /**
   * It picks rows of a tree, so it cannot name a path through a link, and it strips exactly the
   * folders above what is picked.
   */
  readonly picksRows: boolean;
  /** What it gives is good until the next `open`, or `close`. */
  open(archive: string, reading?: Reading): Promise<OpenedArchive>;
  create(output: string, folder: string): Promise<unknown>;
  close(): Promise<void>;
}
