import type { UnmarkedCompression } from '../../../../shared/compression.js';

/** Says where an archive lies inside the file that wraps it. */
export interface Payload {
  readonly start: number;
  /** It lies beyond the file's end if the file is cut off. */
  readonly end: number;
  readonly compression?: UnmarkedCompression | undefined;
}

/** Finds the archives in a wrapper, from its first bytes and its size. */
export type PayloadFinder = (start: Buffer, size: number) => [Payload, ...Payload[]];
