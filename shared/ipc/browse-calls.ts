import { z } from 'zod';
import type { Compression, ExternalCompression } from '../compression.js';
import type { EntryType } from '../entry-kind.js';
import type { Excerpt } from '../excerpt.js';
import type { Failure } from '../failure.js';
import type { Finding, Severity } from '../finding.js';
import type { Progress } from '../progress.js';
import { internalQuery, query, shape } from './signature.js';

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
  /** The gravest finding at or beneath it, with the headings of its own findings. */
  readonly marker: { readonly severity: Severity; readonly titles: readonly string[] } | undefined;
}

/** All the findings that share a code and a severity. */
export interface FindingGroup {
  readonly check: string;
  readonly code: string;
  readonly severity: Severity;
  /** A heading for them, from the engine's `titleOf`. */
  readonly title: string;
  readonly count: number;
}

/** The archive that the tree shows: the innermost, when one is open inside another. */
export interface ArchiveStatus {
  readonly name: string;
  /** The names of the open archives, from the outermost to this one. */
  readonly trail: readonly string[];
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
  /** Outermost first; empty for a plain tar. */
  readonly compression: readonly (Compression | ExternalCompression)[];
  /** The header formats met, commonest first, as a person would write them: GNU, pax, ustar. */
  readonly formats: readonly string[];
  /** When salvaging, the ranges of the tar stream that were passed over. */
  readonly lost: readonly { readonly start: number; readonly end: number }[] | undefined;
  readonly changedOnDisk: boolean;
  readonly findings: readonly FindingGroup[];
  readonly expectedRoot: string | undefined;
  /** Changes whenever findings that were already given may have changed or moved. */
  readonly findingsRevision: number;
}

/** What would be extracted. */
export interface SelectionSummary {
  readonly entries: number;
  readonly contentBytes: number;
  /** Entries with a security error. */
  readonly unsafe: number;
  /** Symbolic and hard links. */
  readonly links: number;
  /** The only top-level name, once the folders above the selection are left out. */
  readonly root: { readonly name: string; readonly isFolder: boolean } | undefined;
}

/** What a job needs in order to read the archive that the tree shows. */
export interface ArchiveSource {
  /** A file on disk: a private copy, for an archive inside another. */
  readonly path: string;
  readonly name: string;
  readonly encoding: string | undefined;
  readonly salvage: boolean;
}

export const browseCalls = {
  /** The first call that an archive's worker gets. It starts the scan, and need not wait for it. */
  startScan: internalQuery(z.object({ path: z.string(), salvage: z.boolean() })),
  archiveSource: internalQuery(z.void(), shape<ArchiveSource>()),
  excerpt: internalQuery(z.object({ selection }), shape<Excerpt>()),
  /** Shows the tarball that a node holds, in place of the archive that holds it. */
  openNested: query(z.object({ node: whole })),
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
