// This file describes what the Extract dialog can say before anything is written, about names and
// about attributes.

/** These count the entries whose names some disks cannot keep. */
export interface AwkwardNames {
  /** Windows, FAT and exFAT refuse these. */
  readonly forWindows: number;
  readonly notText: number;
  /** Only case or accent form tells each of these from an earlier name. */
  readonly lookAlikes: number;
  readonly tooLong: number;
}

/** Lists what only an extraction that preserves everything restores, in the words of the dialog. */
export const PRESERVABLES = {
  modes: 'exact permissions',
  attributes: 'extended attributes or ACLs',
  pipes: 'named pipes',
  owners: 'owners',
  setuid: 'setuid bits',
  devices: 'devices',
} as const;

export type Preservable = keyof typeof PRESERVABLES;

export interface ExtractionOutlook {
  /** Up to this many names will be changed, since the disk cannot keep them. */
  readonly renames: number;
  /** It is undefined where there is nothing to preserve, or this system cannot do it. */
  readonly preserving: PreservingOutlook | undefined;
}

export interface PreservingOutlook {
  /** This user can restore these. */
  readonly possible: readonly Preservable[];
  readonly needingRoot: readonly Preservable[];
  /** This extracts the whole archive as root. There is none for an archive inside another. */
  readonly command: string | undefined;
}
