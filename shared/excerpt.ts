import type { ArchiveFormat } from './archive-format.js';
import type { StoredSource } from './archive-source.js';
import type { Compression, ExternalCompression } from './compression.js';
import type { Notice } from './notice.js';

/** How to reach any decompressed byte of an archive. */
export interface StreamMap {
  /** Outermost first; empty for a plain tar. */
  readonly layers: readonly (Compression | ExternalCompression)[];
  readonly seekPoints: readonly {
    readonly input: number;
    readonly output: number;
    readonly state: Uint8Array;
  }[];
  /** Each is the CRC-32 of one span of the compressed file, as the scan found it. */
  readonly checksums?: readonly number[] | undefined;
  /** Whether salvage may have passed over damage, which only a seek point gets past. */
  readonly hasGaps?: boolean | undefined;
}

/** The global pax records that are new or changed from one entry on. */
export interface GlobalRecords {
  readonly firstEntry: number;
  readonly records: readonly (readonly [keyword: string, value: string])[];
}

/** All that a scan has learned of where things are in an archive. With it, any entry can be read. */
export interface ArchiveLayout {
  /** The name of its row in the table of formats. */
  readonly format: ArchiveFormat;
  readonly map: StreamMap;
  /** Whatever else the format needs, as data that can be cloned. It is cached, so it holds no secret. */
  readonly details?: unknown;
  readonly globals: readonly GlobalRecords[];
}

/** How many leading folders are dropped from each name. */
export interface Stripping {
  readonly folders: number;
  /** Whether a leading `./` is one of them, as it is for GNU tar. */
  readonly countsDot: boolean;
}

/** What a selection hands out in the place of a link. */
export type StandIn = { readonly path: string } &
  /** The entry is read, and gets this path. For the other kinds nothing is read. */
  (
    | { readonly kind: 'entry' }
    | { readonly kind: 'hardlink'; readonly linkTarget: string }
    | { readonly kind: 'folder' }
    | { readonly kind: 'nothing'; readonly reason: string }
  );

/** What must be read for a selection. */
export interface ReadingPlan {
  /** The entries' positions in the archive, in the order in which to read them. */
  readonly entries: Uint32Array;
  /** By place in `entries`, those that stand in for a link whose file was not selected. */
  readonly standIns: ReadonlyMap<number, StandIn>;
  readonly stripping: Stripping;
  readonly notices: readonly Notice[];
}

/** Some entries of an indexed archive, with all that another thread needs to read just those. */
export interface Excerpt extends ReadingPlan {
  readonly source: StoredSource;
  readonly layout: ArchiveLayout;
  /** The locator of each entry. */
  readonly offsets: Float64Array;
  readonly contentBytes: number;
  /** The place in `entries` of the first that takes a password. */
  readonly firstEncrypted?: number | undefined;
}
