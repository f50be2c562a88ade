/** Says how far a job has come. */
export interface Progress {
  /**
   * Counts the bytes of input dealt with. When an archive is read, they are those of the file as it
   * is stored.
   */
  readonly done: number;
  /** `done` will reach this, where that is known. */
  readonly total: number | undefined;
  /** Counts the bytes of uncompressed tar data dealt with. */
  readonly bytes: number;
  readonly entries: number;
}
