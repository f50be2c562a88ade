const KiB = 1024;
const MiB = 1024 * KiB;

/** Past one of these, the answer is a quick refusal that names it. `docs/formats.md` lists them. */
export const LIMITS = {
  /** One pax header, GNU long name or sparse map. */
  extensionBytes: 16 * MiB,
  /** All the extension records of one entry together. */
  entryHeaderBytes: 64 * MiB,
  /** Different keywords in global pax headers. */
  globalKeywords: 4096,
  pathBytes: 64 * KiB,
  pathComponents: 2048,
  /** What copies of links may add to an extraction, beyond as many entries as it has itself. */
  linkCopies: 1_000_000,
  /** Streaming commands have no such limit. */
  windowEntries: 10_000_000,
  decompressorBytes: 2048 * MiB,
  /** Archives opened inside archives, and compression inside compression. */
  nesting: 8,
  /** A larger image is previewed as hex. */
  previewImageBytes: 64 * MiB,
  /** Matches or differences listed in a window. The command line lists them all. */
  windowResults: 100_000,
  /** A file whose changed lines are shown. */
  lineDiffBytes: 8 * MiB,
  /** In characters. A longer line is searched in overlapping parts, not refused. */
  searchLineLength: 16 * MiB,
} as const;
