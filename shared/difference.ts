import type { EntryType } from './entry-kind.js';
import { quoted } from './visible-text.js';

/** These things can differ between two entries of the same name. */
export type DifferingField =
  | 'type'
  | 'content'
  | 'linkTarget'
  | 'device'
  | 'mode'
  | 'uid'
  | 'gid'
  | 'uname'
  | 'gname'
  | 'mtime'
  | 'xattrs';

/** Describes one side of a difference. A hard link counts as the file that it names. */
export interface Version {
  /** Gives the position in the archive. A folder that the archive only implies has none. */
  readonly entry: number | undefined;
  readonly type: EntryType;
  readonly size: number;
  /**
   * Says where the content is, by an entry's position and by its path as one character for each
   * byte.
   */
  readonly content?: { readonly entry: number; readonly path: string } | undefined;
  /** Holds the values of the fields that differ, as a person would write them. */
  readonly values: Partial<Record<DifferingField, string>>;
}

export interface Difference {
  readonly change: 'added' | 'removed' | 'changed';
  /** Where top-level folders had to be lined up, the path starts inside them. */
  readonly path: string;
  /** The list is empty unless the entry is `changed`. */
  readonly fields: readonly DifferingField[];
  readonly before: Version | undefined;
  readonly after: Version | undefined;
}

export interface Hunk {
  /** Lines are numbered from 1. */
  readonly oldStart: number;
  readonly oldLines: number;
  readonly newStart: number;
  readonly newLines: number;
  /** As in a unified diff, each line begins with a space, `-`, `+` or `\`. */
  readonly lines: readonly string[];
}

export type LineDiff =
  | { readonly type: 'lines'; readonly hunks: readonly Hunk[] }
  /** `reason` is a sentence on why there are no lines to show. */
  | { readonly type: 'none'; readonly reason: string };

export const FIELD_NAMES: Readonly<Record<DifferingField, string>> = {
  type: 'type',
  content: 'content',
  linkTarget: 'link target',
  device: 'device number',
  mode: 'permissions',
  uid: 'user id',
  gid: 'group id',
  uname: 'user',
  gname: 'group',
  mtime: 'time',
  xattrs: 'extended attributes',
};

const SUBSTANCE: readonly DifferingField[] = ['type', 'content', 'linkTarget', 'device'];

export function isOnlyMetadata({ change, fields }: Difference): boolean {
  return change === 'changed' && !fields.some((field) => SUBSTANCE.includes(field));
}

/** Words what differs, as in `content, time` or `only metadata: permissions, time`. */
export function describeFields(difference: Difference): string {
  const names = difference.fields.map((field) => FIELD_NAMES[field]).join(', ');
  return isOnlyMetadata(difference) ? `only metadata: ${names}` : names;
}

/** Gives a sentence on which top-level folders were lined up, if any were. */
export function describeRoots(roots: readonly [string, string]): string | undefined {
  if (!roots.some(Boolean)) return undefined;
  const names = roots.map((root) => (root === '' ? 'the top level' : quoted(`${root}/`)));
  return `Lined up ${names.join(' with ')}.`;
}
