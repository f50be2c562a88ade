import type { Compression, ExternalCompression } from './compression.js';

/** What tells one state of a file from another. */
export interface FileStamp {
  readonly size: number;
  readonly inode: string;
  readonly modified: string;
}

/** How to reach any byte of the tar stream in a file. */
export interface StreamMap {
  /** Outermost first; empty for a plain tar. */
  readonly layers: readonly (Compression | ExternalCompression)[];
  readonly seekPoints: readonly {
    readonly input: number;
    readonly output: number;
    readonly state: Uint8Array;
  }[];
}

/** The global pax records that are in force from one entry on. */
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
  readonly salvage: boolean;
  readonly globals: readonly GlobalRecords[];
  /** Their positions in the archive, ascending. */
  readonly entries: Uint32Array;
  /** For each of them, where its header is; for a hard link in `standIns`, where its file's is. */
  readonly offsets: Float64Array;
  /** The hard links whose file is not among them, by position. */
  readonly standIns: ReadonlyMap<number, StandIn>;
  /** How many leading folders to drop from each name. */
  readonly depth: number;
  readonly contentBytes: number;
}

/** The first link to a file that is left out takes its content, and the others point to that one. */
export interface StandIn {
  readonly path: string;
  readonly file: number;
  readonly firstLink: string | undefined;
}
