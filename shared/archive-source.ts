/** What tells one state of a file from another. */
export interface FileStamp {
  readonly size: number;
  readonly inode: string;
  readonly modified: string;
}

/** A file, and what it was when it was opened. */
export interface StampedFile {
  readonly path: string;
  readonly stamp: FileStamp;
}

/** A file that holds an archive, or a part of one. */
export interface ArchiveFile extends StampedFile {
  /** A later volume begins with so many bytes of headers of its own, which are left out. */
  readonly skip?: number | undefined;
}

/** How an archive is to be read. */
export interface ReadSettings {
  /** The encoding of names that are not UTF-8: `GBK`, `Shift-JIS`, `KOI8-R`, `Latin-1`… */
  readonly encoding?: string | undefined;
  /** Go on after damage, and past the end marker. What was lost is told in notices. */
  readonly salvage?: boolean | undefined;
  /** Opens encrypted content. It is only ever held in memory. A prompt cannot go to another thread. */
  readonly password?: string | PasswordPrompt | undefined;
  /** Read a saved container image as its file system. */
  readonly image?: boolean | undefined;
  /** Which image it is to be, where there are several tags or platforms. */
  readonly tag?: string | undefined;
  /** Of a stack or an image, read only the layer with this number, from 1, and as it is stored. */
  readonly layer?: number | undefined;
  /** Archives that are laid over this one in turn. These settings count for them too. */
  readonly overlays?: readonly StoredSource[] | undefined;
}

/** Is asked when a password is first needed, and again after each wrong one. Undefined gives up. */
export type PasswordPrompt = (failures: number) => Promise<string | undefined>;

/** An archive in files. It is plain data, so it can be handed to another thread. */
export interface StoredSource extends ReadSettings {
  /** What messages call it: its path as the user gave it, or its file's name. */
  readonly name: string;
  /** Their bytes, joined in this order, are the archive. */
  readonly files: readonly [ArchiveFile, ...ArchiveFile[]];
  /** The name of a part that should be beside them, and is not. Only salvage reads such a source. */
  readonly missingPart?: string | undefined;
  /** Where the archive lies in those bytes, if it is only a stretch of them. */
  readonly range?: { readonly start: number; readonly end: number } | undefined;
  /** For an archive inside another, whose `files` are a private copy, the file that the user opened. */
  readonly outermostPath?: string | undefined;
}

/** An archive that can be read only once, from its start. */
export interface StreamedSource extends ReadSettings {
  /** It is empty for standard input, and for what a program hands to the library. */
  readonly name: string;
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  readonly size?: number | undefined;
}

/** "This archive, read this way." Every verb takes one, and refuses files that have changed since. */
export type ArchiveSource = StoredSource | StreamedSource;
