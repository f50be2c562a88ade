/** How far a job has come. */
export interface Progress {
  /** Bytes of input dealt with; when reading an archive, bytes of the file as it is stored. */
  readonly done: number;
  /** What `done` will reach, where that is known. */
  readonly total: number | undefined;
  /** Bytes of uncompressed tar data dealt with. */
  readonly bytes: number;
  readonly entries: number;
}
