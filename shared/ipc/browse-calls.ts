import { z } from 'zod';
import type { Compression, ExternalCompression } from '../compression.js';
import type { Failure } from '../failure.js';
import type { Finding, Severity } from '../finding.js';
import type { Progress } from '../progress.js';
import { internalQuery, query, shape } from './signature.js';

/** Rows of the tree; a folder stands for everything in it. */
export const selection = z.object({ nodes: z.array(z.int().nonnegative()) });
export type Selection = z.infer<typeof selection>;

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
  archiveStatus: query(z.void(), shape<ArchiveStatus>()),
  /** A page of one group's findings, in archive order. */
  findings: query(
    z.object({
      code: z.string(),
      severity: z.enum(['error', 'warning', 'note']),
      start: z.int().nonnegative(),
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
