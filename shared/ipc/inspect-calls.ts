import { z } from 'zod';
import type { EntryType } from '../entry-kind.js';
import type { HeaderView } from '../header-view.js';
import { LIMITS } from '../limits.js';
import { query, shape } from './signature.js';

const whole = z.int().nonnegative();
const encoding = z.string().max(40);

/** Holds a stretch of a text file: whole lines, unless one is longer than a page. */
export interface TextPage {
  /**
   * These are the page's first row and the row after its last, from 0. `eachRow` cuts the text into
   * rows.
   */
  readonly start: number;
  readonly end: number;
  /** The first row belongs to this line, counted from 1. */
  readonly line: number;
  /** Says whether the first row's line began on the page before. */
  readonly isMidLine: boolean;
  readonly isLast: boolean;
  /** The text has `\n` for every line end. */
  readonly text: string;
}

export interface TextLength {
  readonly rows: number;
  readonly lines: number;
}

export interface BytePage {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array;
}

/**
 * Says what a file's bytes turn out to be. Its name has no say, and an SVG is both text and image.
 */
export interface Content {
  readonly text?: {
    readonly encoding: string;
    readonly isGuess: boolean;
    readonly firstPage: TextPage;
  };
  /** An image has this media type. */
  readonly image?: string;
  readonly isTarball?: boolean;
}

/** Describes the row that a preview shows: the selected one, or the one that its links lead to. */
export interface Subject {
  readonly node: number;
  readonly entry: number | undefined;
  readonly path: string;
  readonly type: EntryType;
  readonly size: number;
  /** This many entries lie beneath the row. */
  readonly inside: number;
  /** This is undefined where there are no bytes. */
  readonly content: Content | undefined;
}

export interface Preview {
  /** The preview was asked for this row. */
  readonly node: number;
  readonly link: { readonly type: EntryType; readonly target: string } | undefined;
  readonly subject: Subject | 'outside' | 'missing' | 'loop';
}

/** Its texts are not yet made visible, so that they can be copied as they are. */
export interface Detail {
  readonly label: string;
  readonly value: string;
  /** A note is a quieter second reading of the value. */
  readonly note?: string | undefined;
}

export interface DetailGroup {
  readonly title: string;
  readonly details: readonly Detail[];
  /** There are this many more details than are listed. */
  readonly omitted?: number;
  /** Says, for each equal slice of a sparse file, whether it holds any data. */
  readonly slices?: readonly boolean[];
}

export interface EntryDetails {
  readonly entry: number;
  readonly hasContent: boolean;
  readonly groups: readonly DetailGroup[];
}

export const inspectCalls = {
  preview: query(z.object({ node: whole }), shape<Preview>()),
  /**
   * Gives the page that holds a row or the start of a line. Past the end of the file, it gives the
   * last page.
   */
  textPage: query(
    z.object({
      entry: whole,
      encoding,
      at: z.union([z.object({ row: whole }), z.object({ line: whole })]),
    }),
    shape<TextPage>(),
  ),
  /** Reads the whole file, and streams how long it is so far. */
  measureText: query(
    z.object({ entry: whole, encoding }),
    shape<TextLength>(),
    shape<TextLength>(),
  ),
  bytePage: query(
    z.object({ entry: whole, start: whole, length: whole.max(LIMITS.previewImageBytes) }),
    shape<BytePage>(),
  ),
  entryDetails: query(z.object({ entry: whole }), shape<EntryDetails>()),
  /** Gives the SHA-256 of an entry's content, in hex. */
  hashEntry: query(z.object({ entry: whole }), shape<string>()),
  /**
   * Gives one section of an entry's headers. Without a position, it gives the entry's own header
   * block. It gives null for a format whose headers are not taken apart.
   */
  headerView: query(
    z.object({ entry: whole, position: whole.optional() }),
    shape<HeaderView | null>(),
  ),
};
