import type { Notice } from '../../shared/notice.js';
import type { Progress } from '../../shared/progress.js';
import { quoted } from '../../shared/visible-text.js';
import { TarsierError } from '../engine/base/index.js';

export interface CommonOptions {
  /** Cancels the work, which then fails with the code `cancelled`. */
  readonly signal?: AbortSignal | undefined;
  /** It is called about ten times a second. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Hears of each thing that is skipped, renamed or lost. */
  readonly onNotice?: ((notice: Notice) => void) | undefined;
}

/** Says how several archives are read as the one tree that they mean. */
export interface StackOptions {
  /**
   * The archives at these paths are laid over the first, in order. Later entries replace, and
   * deletions apply.
   */
  readonly with?: readonly string[] | undefined;
  /** With this, a saved container image is read as its file system. */
  readonly image?: boolean | undefined;
  /** Chooses among several images in the file, by a tag, a platform, or `TAG@PLATFORM`. */
  readonly tag?: string | undefined;
}

/** Takes the documented options only, so that none of the engine's own can be reached. */
export function documented<Options extends CommonOptions, Key extends keyof Options>(
  options: Options,
  keys: readonly Key[],
): Pick<Options, Key | keyof CommonOptions> {
  const all = ['signal', 'onProgress', 'onNotice', ...keys] as const;
  return Object.fromEntries(all.map((key) => [key, options[key]])) as Pick<
    Options,
    Key | keyof CommonOptions
  >;
}

/** Gathers the notices for a result, and still hands each to the caller's listener. */
export function gatherNotices({ onNotice }: CommonOptions): {
  notices: Notice[];
  onNotice: (notice: Notice) => void;
} {
  const notices: Notice[] = [];
  return {
    notices,
    onNotice(notice) {
      notices.push(notice);
      onNotice?.(notice);
    },
  };
}

/** A caller without a type checker can misspell a choice. */
export function assertChoice(
  option: string,
  value: string | undefined,
  choices: readonly string[],
): void {
  if (value === undefined || choices.includes(value)) return;
  const message = `${quoted(value)} is not a choice for ${option}; use one of ${choices.join(', ')}.`;
  throw new TarsierError('invalid-argument', message);
}

/** A caller without a type checker can give one path where a list of them is wanted. */
export function assertList(option: string, value: readonly string[] | undefined): void {
  if (value === undefined || Array.isArray(value)) return;
  throw new TarsierError('invalid-argument', `Give ${option} as an array of strings.`);
}
