import type { UnmarkedCompression } from './compression.js';

/** A stamp tells one state of a file from another. */
export interface FileStamp {
  readonly size: number;
  readonly inode: string;
  readonly modified: string;
}

/** Names a file, and says what it was when it was opened. */
export interface StampedFile {
  readonly path: string;
  readonly stamp: FileStamp;
}

/** Describes a file that holds an archive, or a part of one. */
export interface ArchiveFile extends StampedFile {
  /** A later volume begins with so many bytes of headers of its own, which are left out. */
  readonly skip?: number | undefined;
}

/** Says how an archive is to be read. */
export interface ReadSettings {
  /**
   * Names that are not UTF-8 are read in this encoding, such as `GBK`, `Shift-JIS` or `Latin-1`.
   */
  readonly encoding?: string | undefined;
  /**
   * With this, reading goes on after damage, and past the end marker. What was lost is told in
   * notices.
   */
  readonly salvage?: boolean | undefined;
  /**
   * Opens encrypted content. Of several, each entry takes the one that fits. They are only ever
   * held in memory. A prompt cannot go to another thread.
   */
  readonly password?: string | readonly string[] | PasswordPrompt | undefined;
  /** With this, a saved container image is read as its file system. */
  readonly image?: boolean | undefined;
  /** Chooses the image, where there are several tags or platforms. */
  readonly tag?: string | undefined;
  /**
   * Only the layer of a stack or an image with this number, from 1, is read, and as it is stored.
   */
  readonly layer?: number | undefined;
  /** These archives are laid over this one in turn. The settings count for them too. */
  readonly overlays?: readonly StoredSource[] | undefined;
}

/**
 * A prompt is asked when a password is first needed, and again after each wrong one. `path` is
 * the entry that needs it. Undefined gives up.
 */
export type PasswordPrompt = (failures: number, path: string) => Promise<string | undefined>;

/** Describes an archive in files. It is plain data, so it can be handed to another thread. */
export interface StoredSource extends ReadSettings {
  /** Messages call the archive this, which is its path as the user gave it, or its file's name. */
  readonly name: string;
  /** Their bytes, joined in this order, are the archive. */
  readonly files: readonly [ArchiveFile, ...ArchiveFile[]];
  /** Names a part that should be beside them, and is not. Only salvage reads such a source. */
  readonly missingPart?: string | undefined;
  /** A wrapper names its archive's compression here, if that has no magic number. */
  readonly compression?: UnmarkedCompression | undefined;
  /** Says where the archive lies in those bytes, if it is only a stretch of them. */
  readonly range?: { readonly start: number; readonly end: number } | undefined;
  /**
   * For an archive inside another, whose `files` are a private copy, this names the file that the
   * user opened.
   */
  readonly outermostPath?: string | undefined;
}

/** Describes an archive that can be read only once, from its start. */
export interface StreamedSource extends ReadSettings {
  /** It is empty for standard input, and for what a program hands to the library. */
  readonly name: string;
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  readonly size?: number | undefined;
}

/**
 * Says which archive to read, and how. Every verb takes one, and refuses files that have changed
 * since.
 */
export type ArchiveSource = StoredSource | StreamedSource;
