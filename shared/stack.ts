// This file describes what the fronts know of several archives that are read as one.

/** A layer is one archive of a stack. */
export interface Layer {
  /** The layers are numbered from 1, at the bottom of the stack. */
  readonly number: number;
  /** The name is that of a file or of a package's member, or the digest of an image's layer. */
  readonly name: string;
  readonly storedBytes: number;
  /** This command made a layer of an image, where the image says so. */
  readonly command?: string | undefined;
}

/** Says what a later layer did to an entry. */
export interface Fate {
  readonly kind: 'deleted' | 'replaced';
  readonly layer: number;
}

export interface StackFacts {
  readonly layers: readonly Layer[];
  /** For a container image, this names the one that is read, and all that the file holds. */
  readonly image?: { readonly chosen: string; readonly choices: readonly string[] } | undefined;
}
