import type { ArchiveFormat } from './archive-format.js';
import type { StoredSource } from './archive-source.js';
import type { AnyCompression } from './compression.js';
import type { Notice } from './notice.js';

/** Says how to reach any decompressed byte of an archive. */
export interface StreamMap {
  /** The outermost layer comes first, and a plain tar has none. */
  readonly layers: readonly AnyCompression[];
  readonly seekPoints: readonly {
    readonly input: number;
    readonly output: number;
    readonly state: Uint8Array;
  }[];
  /** Each is the CRC-32 of one span of the compressed file, as the scan found it. */
  readonly checksums?: readonly number[] | undefined;
  /** Says whether salvage may have passed over damage, which only a seek point gets past. */
  readonly hasGaps?: boolean | undefined;
}

/** Holds the global pax records that are new or changed from one entry on. */
export interface GlobalRecords {
  readonly firstEntry: number;
  readonly records: readonly (readonly [keyword: string, value: string])[];
}

/**
 * Holds all that a scan has learned of where things are in an archive. With it, any entry can be
 * read.
 */
export interface ArchiveLayout {
  /** Names the archive's row in the table of formats. */
  readonly format: ArchiveFormat;
  readonly map: StreamMap;
  /**
   * Holds whatever else the format needs, as data that can be cloned. It is cached, so it holds no
   * secret.
   */
  readonly details?: unknown;
  readonly globals: readonly GlobalRecords[];
}

/** Says how many leading folders are dropped from each name. */
export interface Stripping {
  readonly folders: number;
  /** Says whether a leading `./` is one of them, as it is for GNU tar. */
  readonly countsDot: boolean;
}

/** A selection hands this out in the place of a link. */
export type StandIn = { readonly path: string } &
  /** The entry is read, and gets this path. For the other kinds nothing is read. */
  (
    | { readonly kind: 'entry' }
    | { readonly kind: 'hardlink'; readonly linkTarget: string }
    | { readonly kind: 'folder' }
    | { readonly kind: 'nothing'; readonly reason: string }
  );

/** Says what must be read for a selection. */
export interface ReadingPlan {
  /** Lists the entries' positions in the archive, in the order in which to read them. */
  readonly entries: Uint32Array;
  /** Maps a place in `entries` to what stands in there for a link whose file was not selected. */
  readonly standIns: ReadonlyMap<number, StandIn>;
  readonly stripping: Stripping;
  readonly notices: readonly Notice[];
}

/**
 * Holds some entries of an indexed archive, with all that another thread needs to read just those.
 */
export interface Excerpt extends ReadingPlan {
  readonly source: StoredSource;
  readonly layout: ArchiveLayout;
  /** Holds the locator of each entry. */
  readonly offsets: Float64Array;
  readonly contentBytes: number;
  /** The first entry that takes a password has this place in `entries`. */
  readonly firstEncrypted?: number | undefined;
}
