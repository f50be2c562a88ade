const KiB = 1024;
const MiB = 1024 * KiB;

/** Past one of these, the answer is a quick refusal that names it. `docs/formats.md` lists them. */
export const LIMITS = {
  /** Bounds one pax header, GNU long name or sparse map. */
  extensionBytes: 16 * MiB,
  /** Bounds all the extension records of one entry together. */
  entryHeaderBytes: 64 * MiB,
  /** Bounds the number of different keywords in global pax headers. */
  globalKeywords: 4096,
  pathBytes: 64 * KiB,
  pathComponents: 2048,
  /**
   * Bounds what copies of links may add to an extraction, beyond as many entries as it has itself.
   */
  linkCopies: 1_000_000,
  /** Streaming commands have no such limit. */
  windowEntries: 10_000_000,
  decompressorBytes: 2048 * MiB,
  /** Bounds the depth of archives opened inside archives, and of compression inside compression. */
  nesting: 8,
  /** Bounds the number of archives that are read as one, or of layers in a container image. */
  stackLayers: 4096,
  /** Bounds the entries of all the layers of a stack together. */
  stackEntries: 50_000_000,
  /** Bounds what a GNU incremental archive lists of one folder. */
  folderListBytes: 64 * MiB,
  /** Bounds the manifests in a saved container image, for all its tags and platforms. */
  imageManifests: 1024,
  /** Bounds one manifest or configuration in such an image. */
  imageDocumentBytes: 4 * MiB,
  /** Bounds all of them together. One that is named several times counts each time. */
  allImageDocumentBytes: 64 * MiB,
  /** Bounds the members of a Debian package, which has three as a rule. */
  packageMembers: 64,
  /**
   * A nested search unpacks this much from one file, or this many times its size if that is more.
   */
  nestedBytes: 1024 * MiB,
  nestedRatio: 2000,
  /** Bounds the number of files in one split or multi-volume archive. */
  parts: 10_000,
  /** Bounds the script before the archive in a makeself installer. */
  installerScriptBytes: 1 * MiB,
  /** A larger image is previewed as hex. */
  previewImageBytes: 64 * MiB,
  /** Bounds the matches or differences listed in a window. The command line lists them all. */
  windowResults: 100_000,
  /** Changed lines are shown only for a file of up to this size. */
  lineDiffBytes: 8 * MiB,
  /** This counts characters. A longer line is searched in overlapping parts, not refused. */
  searchLineLength: 16 * MiB,
} as const;

/**
 * These hold only inside Electron, where all windows and their workers share one process, which
 * Electron aborts when it is asked for too much memory. Plain Node fails such a request instead.
 */
export const APP_LIMITS = {
  /** A larger window is left to the `zstd` program, which has a process of its own. */
  zstdWindowBytes: 1024 * MiB,
  /** This is for each compression inside another, since all the layers are decoded at once. */
  innerDecompressorBytes: 256 * MiB,
  /** This is for the names in one tree, and again for an index's link targets and owners. */
  nameBytes: 256 * MiB,
  /** Entries and the folders that they imply count alike. */
  paths: 30_000_000,
  /**
   * An index remembers every change of the global pax records, so these count the whole archive.
   */
  globalRecords: 1_000_000,
  globalRecordBytes: 64 * MiB,
  /** A worker that still holds this much after its garbage is collected is ended. */
  workerHeapBytes: 1024 * MiB,
  workerBufferBytes: 4096 * MiB,
} as const;
