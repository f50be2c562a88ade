import type { FileStamp } from './archive-source.js';
import type { Compression, ExternalCompression } from './compression.js';

/** How to reach any byte of the tar stream in a file. */
export interface StreamMap {
  /** Outermost first; empty for a plain tar. */
  readonly layers: readonly (Compression | ExternalCompression)[];
  readonly seekPoints: readonly {
    readonly input: number;
    readonly output: number;
    readonly state: Uint8Array;
  }[];
  /** Whether salvage may have passed over damage, which only a seek point gets past. */
  readonly hasGaps?: boolean | undefined;
}

/** The global pax records that are new or changed from one entry on. */
export interface GlobalRecords {
  readonly firstEntry: number;
  readonly records: readonly (readonly [keyword: string, value: string])[];
}

/** Some entries of an indexed archive, with all that another thread needs to read just those. */
export interface Excerpt {
  readonly path: string;
  readonly stamp: FileStamp;
  readonly map: StreamMap;
  readonly encoding: string | undefined;
  readonly globals: readonly GlobalRecords[];
  /** Their positions in the archive, in the order in which to read them. */
  readonly entries: Uint32Array;
  /** Where the header of each begins. */
  readonly offsets: Float64Array;
  /**
   * By place in `entries`. Where hard links are chosen without their file, that file is read under
   * the first link's name, and the other links point to it there.
   */
  readonly changes: ReadonlyMap<
    number,
    { readonly path: string } | { readonly linkTarget: string }
  >;
  /** How many leading folders to drop from each name. */
  readonly depth: number;
  readonly contentBytes: number;
}
