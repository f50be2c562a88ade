// What the fronts know of several archives that are read as one.

/** One archive of a stack. */
export interface Layer {
  /** Its place in the stack, from 1 at the bottom. */
  readonly number: number;
  /** A file's name, a package's member, or the digest of an image's layer. */
  readonly name: string;
  readonly storedBytes: number;
  /** What made a layer of an image, where the image says so. */
  readonly command?: string | undefined;
}

/** What a later layer did to an entry. */
export interface Fate {
  readonly kind: 'deleted' | 'replaced';
  readonly layer: number;
}

export interface StackFacts {
  readonly layers: readonly Layer[];
  /** For a container image, the name of the one that is read, and those of all that the file holds. */
  readonly image?: { readonly chosen: string; readonly choices: readonly string[] } | undefined;
}
