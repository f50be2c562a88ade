import { z } from 'zod';
import type { Compression, ExternalCompression } from '../compression.js';
import type { EntryType } from '../entry-kind.js';
import type { Excerpt } from '../excerpt.js';
import type { StoredSource } from '../archive-source.js';
import { LINK_MODES, type SelectionSummary } from '../extraction.js';
import type { Failure } from '../failure.js';
import type { Finding, FindingGroup, Severity } from '../finding.js';
import type { Notice } from '../notice.js';
import type { Progress } from '../progress.js';
import { backgroundJob, internalQuery, query, shape } from './signature.js';

const whole = z.int().nonnegative();

/** Rows of the tree; a folder stands for everything in it. */
export const selection = z.object({ nodes: z.array(whole) });
export type Selection = z.infer<typeof selection>;

/** An entry, or a folder that the archive only implies. Its texts are not yet made visible. */
export interface Row {
  readonly node: number;
  /** Its position in the archive. An implied folder has none, nor any of a header's fields. */
  readonly entry: number | undefined;
  /** The node of its folder, which is 0 at the top. */
  readonly parent: number;
  readonly name: string;
  /** Without a leading `/` or `./`. */
  readonly path: string;
  readonly type: EntryType;
  /** For a folder, the sum of all that is in it. */
  readonly size: number;
  /** How many entries lie at or beneath it. */
  readonly count: number;
  readonly mtime: number | undefined;
  readonly mode: number | undefined;
  readonly owner: string;
  readonly linkTarget: string;
  /** A later entry has the same path. */
  readonly isReplaced: boolean;
  /** The gravest severity among the findings at or beneath it, and their headings. */
  readonly marker: { readonly severity: Severity; readonly titles: readonly string[] } | undefined;
  /** What saving will do to it. */
  readonly edit?: RowEdit | undefined;
}

export interface RowEdit {
  /** `within` marks a folder that has changes in it. */
  readonly kind: 'added' | 'replaced' | 'renamed' | 'moved' | 'deleted' | 'within';
  /** Its old path in the archive, or for a new one its path on disk. */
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

/** Where a node stands in the tree as it is shown. */
export interface Place {
  readonly node: number;
  /** Among all rows, from 0. */
  readonly position: number;
  /** 1 at the top. */
  readonly level: number;
  /** Among the rows of its folder, from 1. */
  readonly ordinal: number;
  readonly siblings: number;
  /** Undefined where there is nothing to open. */
  readonly isOpen: boolean | undefined;
  /** It does not match the filter, and is shown for what is in it. */
  readonly isContext: boolean;
}

export type PlacedRow = Row & Place;

export interface RowPage {
  readonly rows: readonly PlacedRow[];
  readonly total: number;
  /** How far the anchor has moved. The page has moved with it. */
  readonly shift: number;
  /** How many rows match the filter, if there is one. */
  readonly matches: number | undefined;
  /** The size of everything, which the bars are shares of. */
  readonly bytes: number;
  /** The node that was asked after, as it is now. */
  readonly focused: Row | undefined;
}

const rowTarget = z.union([
  /** Counted from `from`, or else from the top; it stops at either end. */
  z.object({ from: whole.optional(), by: z.int() }),
  /** The next row whose name starts so, going round, from `skip` rows after `from`. */
  z.object({ from: whole.optional(), prefix: z.string().max(256), skip: whole }),
  z.object({ firstMatch: z.literal(true) }),
  /** These open the folders above the row. */
  z.object({ node: whole }),
  z.object({ entry: whole }),
  /** The folder that lies so many levels above this node. */
  z.object({ above: whole, levels: whole.max(4096) }),
  /** What the link at this node leads to. */
  z.object({ link: whole }),
]);
export type RowTarget = z.infer<typeof rowTarget>;

/** The selected rows, with what a selected folder holds counted once. */
export interface SelectionTotals {
  readonly rows: number;
  readonly entries: number;
  readonly bytes: number;
}

/** What is open and selected, by path, so that it can be found again in another scan. */
const bookmark = z.object({
  folders: z.array(z.tuple([z.string(), z.boolean()])),
  selected: z.array(z.string()),
  cursor: z.string().optional(),
});
export type Bookmark = z.infer<typeof bookmark>;

/** What has become of the archive's file, while it is not what the tree shows. */
export type DiskChange =
  | { readonly type: 'checking' | 'changed' | 'missing' }
  /** There are edits to carry over, and the new file cannot be read. */
  | { readonly type: 'unreadable'; readonly failure: Failure };

/** The archive that the tree shows: the innermost, when one is open inside another. */
export interface ArchiveStatus {
  readonly name: string;
  /** The names of the open archives, from the outermost to this one. */
  readonly trail: readonly string[];
  /** For each archive of the trail, a name for its scan that no other scan has. */
  readonly scans: readonly string[];
  /** Changes whenever the numbers of nodes and entries stop meaning what they did. */
  readonly generation: number;
  /** `done` only once every check has had its last word. */
  readonly phase: 'scanning' | 'done' | 'failed';
  /** Why the scan stopped; the entries before that point stay. */
  readonly failure: Failure | undefined;
  readonly progress: Progress;
  readonly entries: number;
  /** The sum of the entries' sizes. */
  readonly contentBytes: number;
  /** The size of the archive's file. */
  readonly storedBytes: number;
  /** The number of its files: more than one for a split or multi-volume archive. */
  readonly parts: number;
  /** Signs that the archive is not all there, though it reads without an error. */
  readonly warnings: readonly string[];
  /** Outermost first; empty for a plain tar. */
  readonly compression: readonly (Compression | ExternalCompression)[];
  /** The header formats met, commonest first, as a person would write them: GNU, pax, ustar. */
  readonly formats: readonly string[];
  /** When salvaging, the ranges of the tar stream that were passed over. */
  readonly lost: readonly LostRange[] | undefined;
  /** The file is not what the tree shows, and `diskChange` says how. */
  readonly changedOnDisk: boolean;
  readonly diskChange: DiskChange | undefined;
  /** The encoding that was chosen for names. */
  readonly encoding: string | undefined;
  /** Where names are not UTF-8, the encoding that they seem to be in. */
  readonly guessedEncoding: string | undefined;
  readonly findings: readonly FindingGroup[];
  readonly expectedRoot: string | undefined;
  /** Whether no entry is a folder or lies in one. */
  readonly loneFile: boolean;
  /** Changes whenever findings that were already given may have changed or moved. */
  readonly findingsRevision: number;
}

/** What a job needs in order to read the archive that the tree shows. */
export interface ShownSource extends StoredSource {
  /** The file that the user opened. For an archive inside another, `files` has a private copy. */
  readonly outermostPath: string;
}

export const browseCalls = {
  /** The first call that an archive's worker gets. It starts the scan, and need not wait for it. */
  startScan: internalQuery(z.object({ path: z.string() })),
  /** Takes this file for the archive from now on, and carries any edits over to it. */
  followArchive: internalQuery(z.object({ path: z.string() })),
  archiveSource: internalQuery(z.void(), shape<ShownSource>()),
  excerpt: internalQuery(z.object({ selection, links: z.enum(LINK_MODES) }), shape<Excerpt>()),
  /** Shows the tarball that a node holds, in place of the archive that holds it. */
  openNested: query(z.object({ node: whole })),
  /** Goes back to the archive at this place in the trail, and gives the node that was opened there. */
  leaveNested: query(z.object({ depth: whole }), shape<number | undefined>()),
  /** Shows the archive to which these entries lead from the one at `depth`, once it is scanned. */
  followNested: query(z.object({ depth: whole, entries: z.array(whole) })),
  /** Scans again; without an encoding, names are taken for UTF-8. */
  setEncoding: query(z.object({ encoding: z.string().max(64).optional() })),
  /** Scans the shown archive again, going on after damage. */
  salvage: query(z.void()),
  /** Gives the bytes that it freed. */
  clearIndexCache: backgroundJob(z.void(), shape<number>()),
  rows: query(
    z.object({
      view,
      start: whole,
      count: whole.max(2000),
      /** A row that is to stay where it is on screen, and the position at which it was last seen. */
      anchor: z.object({ node: whole, position: whole }).optional(),
      focused: whole.optional(),
    }),
    shape<RowPage>(),
  ),
  findRow: query(z.object({ view, target: rowTarget }), shape<PlacedRow | undefined>()),
  /** The rows from one node to another, or else all, without those that are only context. */
  nodesBetween: query(
    z.object({ view, ends: z.tuple([whole, whole]).optional() }),
    shape<Uint32Array>(),
  ),
  /** With `deep`, every folder beneath it too. Node 0 is the whole archive. */
  setOpen: query(z.object({ view, node: whole, open: z.boolean(), deep: z.boolean() })),
  /** The paths of the selected rows, a line each. */
  selectedPaths: query(z.object({ selection }), shape<string>()),
  selectionTotals: query(z.object({ selection }), shape<SelectionTotals>()),
  makeBookmark: query(
    z.object({ nodes: z.array(whole), cursor: whole.optional() }),
    shape<Bookmark>(),
  ),
  /** Waits for the scan, opens the folders again, and gives the nodes that are still there. */
  followBookmark: query(bookmark, shape<{ nodes: number[]; cursor: number | undefined }>()),
  archiveStatus: query(z.void(), shape<ArchiveStatus>()),
  /** A page of one group's findings, in archive order. */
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
  /** Without a selection, the whole archive. During the scan, what is known so far. */
  summarizeSelection: query(
    z.object({ selection: selection.optional() }),
    shape<SelectionSummary>(),
  ),
};

export const browseEvents = {
  /** About ten times a second during the scan, and on every change after it. */
  archiveStatusChanged: shape<ArchiveStatus>(),
};

/** A stretch of the tar stream that salvage passed over. */
export interface LostRange {
  readonly start: number;
  readonly end: number;
  readonly amountUnknown?: Notice['amountUnknown'] | undefined;
}
