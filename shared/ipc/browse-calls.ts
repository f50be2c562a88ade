import { z } from 'zod';
import type { ArchiveFormat } from '../archive-format.js';
import type { AnyCompression } from '../compression.js';
import type { EntryType } from '../entry-kind.js';
import type { Excerpt } from '../excerpt.js';
import type { StoredSource } from '../archive-source.js';
import { LINK_MODES, type SelectionSummary } from '../extraction.js';
import type { Failure } from '../failure.js';
import type { Finding, FindingGroup, Severity } from '../finding.js';
import type { Notice } from '../notice.js';
import type { Progress } from '../progress.js';
import type { Fate } from '../stack.js';
import { backgroundJob, internalQuery, query, shape } from './signature.js';
import { type StackStatus, stackView } from './stack-calls.js';

const whole = z.int().nonnegative();

/** A selection names rows of the tree. A folder stands for everything in it. */
export const selection = z.object({ nodes: z.array(whole) });
export type Selection = z.infer<typeof selection>;

/**
 * Describes an entry, or a folder that the archive only implies. Its texts are not yet made
 * visible.
 */
export interface Row {
  readonly node: number;
  /**
   * Gives the entry's position in the archive. An implied folder has none, nor any of a header's
   * fields.
   */
  readonly entry: number | undefined;
  /** Gives the node of the row's folder, which is 0 at the top. */
  readonly parent: number;
  readonly name: string;
  /** The path has no leading `/` or `./`. */
  readonly path: string;
  readonly type: EntryType;
  /** A folder's size is the sum of all that is in it. */
  readonly size: number;
  /** This many entries lie at or beneath the row. */
  readonly count: number;
  readonly mtime: number | undefined;
  readonly mode: number | undefined;
  readonly owner: string;
  readonly linkTarget: string;
  /** A later entry has the same path. */
  readonly isReplaced: boolean;
  /** Gives the gravest severity among the findings at or beneath the row, and their headings. */
  readonly marker: { readonly severity: Severity; readonly titles: readonly string[] } | undefined;
  /** Says what saving will do to the entry. */
  readonly edit?: RowEdit | undefined;
  /** In one layer of a stack, this says what a later layer did to it, or to something in it. */
  readonly fate?: Fate | { readonly kind: 'deleted-within' } | undefined;
}

export interface RowEdit {
  /** `within` marks a folder that has changes in it. */
  readonly kind: 'added' | 'replaced' | 'renamed' | 'moved' | 'deleted' | 'within';
  /** Gives the entry's old path in the archive, or for a new one its path on disk. */
  readonly from?: string | undefined;
  /** The archive does not hold it yet. */
  readonly isNew: boolean;
}

const COLUMN_IDS = ['name', 'size', 'mtime', 'mode', 'owner', 'linkTarget'] as const;
export type ColumnId = (typeof COLUMN_IDS)[number];

/** With the folders that are open, this decides which rows there are, and in what order. */
const view = z.object({
  sort: z.enum(COLUMN_IDS),
  descending: z.boolean(),
  filter: z.string().max(1024),
});
export type View = z.infer<typeof view>;

/** Says where a node stands in the tree as it is shown. */
export interface Place {
  readonly node: number;
  /** The position counts among all rows, from 0. */
  readonly position: number;
  /** The top level is 1. */
  readonly level: number;
  /** The ordinal counts among the rows of the same folder, from 1. */
  readonly ordinal: number;
  readonly siblings: number;
  /** This is undefined where there is nothing to open. */
  readonly isOpen: boolean | undefined;
  /** It does not match the filter, and is shown for what is in it. */
  readonly isContext: boolean;
}

export type PlacedRow = Row & Place;

export interface RowPage {
  readonly rows: readonly PlacedRow[];
  readonly total: number;
  /** The anchor has moved by this many rows, and the page has moved with it. */
  readonly shift: number;
  /** This many rows match the filter, if there is one. */
  readonly matches: number | undefined;
  /** Gives the size of everything, which the bars are shares of. */
  readonly bytes: number;
  /** Gives the row of the node that was asked after, as it is now. */
  readonly focused: Row | undefined;
}

const rowTarget = z.union([
  /** This counts rows from `from`, or else from the top, and stops at either end. */
  z.object({ from: whole.optional(), by: z.int() }),
  /** This finds the next row whose name starts so, going round, from `skip` rows after `from`. */
  z.object({ from: whole.optional(), prefix: z.string().max(256), skip: whole }),
  z.object({ firstMatch: z.literal(true) }),
  /** These open the folders above the row. */
  z.object({ node: whole }),
  z.object({ entry: whole }),
  /** This finds the folder that lies so many levels above this node. */
  z.object({ above: whole, levels: whole.max(4096) }),
  /** This finds what the link at this node leads to. */
  z.object({ link: whole }),
]);
export type RowTarget = z.infer<typeof rowTarget>;

/** Adds up the selected rows, with what a selected folder holds counted once. */
export interface SelectionTotals {
  readonly rows: number;
  readonly entries: number;
  readonly bytes: number;
}

/** Holds what is open and selected, by path, so that it can be found again in another scan. */
const bookmark = z.object({
  folders: z.array(z.tuple([z.string(), z.boolean()])),
  selected: z.array(z.string()),
  cursor: z.string().optional(),
});
export type Bookmark = z.infer<typeof bookmark>;

/** Says what has become of the archive's file, while it is not what the tree shows. */
export type DiskChange =
  | { readonly type: 'checking' | 'changed' | 'missing' }
  /** There are edits to carry over, and the new file cannot be read. */
  | { readonly type: 'unreadable'; readonly failure: Failure };

/** Describes the archive that the tree shows: the innermost, when one is open inside another. */
export interface ArchiveStatus {
  readonly name: string;
  /** Lists the names of the open archives, from the outermost to this one. */
  readonly trail: readonly string[];
  /** For each archive of the trail, this holds a name for its scan that no other scan has. */
  readonly scans: readonly string[];
  /** Changes whenever the numbers of nodes and entries stop meaning what they did. */
  readonly generation: number;
  /** The phase is `done` only once every check has had its last word. */
  readonly phase: 'scanning' | 'done' | 'failed';
  /** Says why the scan stopped. The entries before that point stay. */
  readonly failure: Failure | undefined;
  readonly progress: Progress;
  readonly entries: number;
  /** Sums the entries' sizes. */
  readonly contentBytes: number;
  /** The archive's file is this large. */
  readonly storedBytes: number;
  readonly format: ArchiveFormat;
  /** Counts the archive's files, of which a split or multi-volume one has several. */
  readonly parts: number;
  /** Says whether one of the archive's parts is known not to be there. */
  readonly lacksPart: boolean;
  /** Lists the signs that the archive is not all there, though it reads without an error. */
  readonly warnings: readonly string[];
  /** The outermost compression comes first, and a plain tar has none. */
  readonly compression: readonly AnyCompression[];
  /**
   * Lists the header formats met, commonest first, as a person would write them: GNU, pax, ustar.
   */
  readonly formats: readonly string[];
  /** When salvaging, this lists the ranges of the tar stream that were passed over. */
  readonly lost: readonly LostRange[] | undefined;
  /** The file is not what the tree shows, and `diskChange` says how. */
  readonly changedOnDisk: boolean;
  readonly diskChange: DiskChange | undefined;
  /** This encoding was chosen for names. */
  readonly encoding: string | undefined;
  /** Where names are not UTF-8, they seem to be in this encoding. */
  readonly guessedEncoding: string | undefined;
  readonly findings: readonly FindingGroup[];
  readonly expectedRoot: string | undefined;
  /** Only a stack or a saved container image has this. */
  readonly stack: StackStatus | undefined;
  /** Says whether no entry is a folder or lies in one. */
  readonly loneFile: boolean;
  /** Changes whenever findings that were already given may have changed or moved. */
  readonly findingsRevision: number;
}

/** Holds what a job needs in order to read the archive that the tree shows. */
export interface ShownSource extends StoredSource {
  /** The user opened this file. For an archive inside another, `files` has a private copy. */
  readonly outermostPath: string;
}

export const browseCalls = {
  /** An archive's worker gets this call first. It starts the scan, and need not wait for it. */
  startScan: internalQuery(
    z.object({
      path: z.string(),
      with: z.array(z.string()).optional(),
      view: stackView.optional(),
    }),
  ),
  /** Takes this file for the archive from now on, and carries any edits over to it. */
  followArchive: internalQuery(z.object({ path: z.string() })),
  archiveSource: internalQuery(z.void(), shape<ShownSource>()),
  excerpt: internalQuery(z.object({ selection, links: z.enum(LINK_MODES) }), shape<Excerpt>()),
  /** Shows the tarball that a node holds, in place of the archive that holds it. */
  openNested: query(z.object({ node: whole })),
  /**
   * Goes back to the archive at this place in the trail, and gives the node that was opened there.
   */
  leaveNested: query(z.object({ depth: whole }), shape<number | undefined>()),
  /** Shows the archive to which these entries lead from the one at `depth`, once it is scanned. */
  followNested: query(z.object({ depth: whole, entries: z.array(whole) })),
  /** Scans again; without an encoding, names are taken for UTF-8. */
  setEncoding: query(z.object({ encoding: z.string().max(64).optional() })),
  /** Scans the shown archive again, going on after damage. */
  salvage: query(z.void()),
  /** The shown archive is read with this from now on. Only its worker's memory holds it. */
  setPassword: query(z.object({ password: z.string().max(4096) })),
  /** Empties the index cache, and gives the number of bytes that this freed. */
  clearIndexCache: backgroundJob(z.void(), shape<number>()),
  rows: query(
    z.object({
      view,
      start: whole,
      count: whole.max(2000),
      /**
       * Names a row that is to stay where it is on screen, and the position at which it was last
       * seen.
       */
      anchor: z.object({ node: whole, position: whole }).optional(),
      focused: whole.optional(),
    }),
    shape<RowPage>(),
  ),
  findRow: query(z.object({ view, target: rowTarget }), shape<PlacedRow | undefined>()),
  /** Gives the rows from one node to another, or else all, without those that are only context. */
  nodesBetween: query(
    z.object({ view, ends: z.tuple([whole, whole]).optional() }),
    shape<Uint32Array>(),
  ),
  /**
   * Opens or closes a folder, and with `deep` every folder beneath it too. Node 0 is the whole
   * archive.
   */
  setOpen: query(z.object({ view, node: whole, open: z.boolean(), deep: z.boolean() })),
  /** Gives the paths of the selected rows, a line each. */
  selectedPaths: query(z.object({ selection }), shape<string>()),
  selectionTotals: query(z.object({ selection }), shape<SelectionTotals>()),
  makeBookmark: query(
    z.object({ nodes: z.array(whole), cursor: whole.optional() }),
    shape<Bookmark>(),
  ),
  /** Waits for the scan, opens the folders again, and gives the nodes that are still there. */
  followBookmark: query(bookmark, shape<{ nodes: number[]; cursor: number | undefined }>()),
  archiveStatus: query(z.void(), shape<ArchiveStatus>()),
  /** Gives a page of one group's findings, in archive order. */
  findings: query(
    z.object({
      code: z.string(),
      severity: z.enum(['error', 'warning', 'note']),
      start: whole,
      count: z.int().positive().max(10_000),
    }),
    shape<Finding[]>(),
  ),
  /** Judges the tarbomb check again, against this folder. */
  setExpectedRoot: query(z.object({ root: z.string().max(4096).optional() })),
  /**
   * Sums up the selection, or else the whole archive. During the scan it gives what is known so
   * far.
   */
  summarizeSelection: query(
    z.object({ selection: selection.optional() }),
    shape<SelectionSummary>(),
  ),
};

export const browseEvents = {
  /** This comes about ten times a second during the scan, and on every change after it. */
  archiveStatusChanged: shape<ArchiveStatus>(),
};

/** Marks a stretch of the tar stream that salvage passed over. */
export interface LostRange {
  readonly start: number;
  readonly end: number;
  readonly amountUnknown?: Notice['amountUnknown'] | undefined;
}
