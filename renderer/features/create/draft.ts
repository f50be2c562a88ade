import { create } from 'zustand';
import { stripArchiveExtensions } from '../../../shared/compression.js';
import type { Failure } from '../../../shared/failure.js';
import type { Contents, NameTaken } from '../../../shared/ipc/create-calls.js';
import type { GivenPath } from '../../../shared/ipc/window-calls.js';
import {
  extensionOf,
  formatOfName,
  isOneName,
  keepsEverything,
  withWholeExtension,
  type OutputFormat,
} from '../../../shared/output-name.js';
import type { ChosenLevel } from '../../ui/format-fields.js';

/** Choosing what the archive is for sets these options, and each can still be changed. */
export const PURPOSES = {
  share: { preserve: false, xattrs: false, sparse: false, excludeLitter: true },
  backup: {
    preserve: true,
    xattrs: true,
    sparse: true,
    excludeLitter: false,
    gitignore: false,
    followLinks: false,
    reproducible: false,
  },
} satisfies Record<string, Partial<Draft>>;

/** A draft is a new archive, while the user is still deciding on it. */
export interface Draft {
  readonly items: readonly GivenPath[];
  readonly purpose: 'share' | 'backup';
  /** The name is undefined until the user has typed. An extension in it wins over `format`. */
  readonly name?: string | undefined;
  /** While this is undefined, the archive goes beside the first item. */
  readonly folder?: string | undefined;
  /** The system's dialog last gave this folder, which stays among the locations. */
  readonly chosenFolder?: string;
  readonly format: OutputFormat;
  readonly level?: ChosenLevel;
  /** Each part has this many bytes. */
  readonly split?: number | undefined;
  /** Until the user has said, several items get a top-level folder and a single one does not. */
  readonly wrap?: boolean;
  readonly root?: string;
  readonly excludeLitter: boolean;
  readonly gitignore: boolean;
  readonly patterns: string;
  readonly preserve: boolean;
  readonly xattrs: boolean;
  readonly sparse: boolean;
  readonly followLinks: boolean;
  readonly reproducible: boolean;
  /** Says why the last attempt to write the archive failed. */
  readonly failure?: Failure | undefined;
  /** Says that the `failure` is of something that cannot be read, and could be left out. */
  readonly mayGoOn?: boolean;
  /** While this is set, the user is being asked whether to replace a file. */
  readonly taken?: NameTaken | undefined;
}

const BLANK: Draft = {
  items: [],
  format: 'gzip',
  purpose: 'share',
  ...PURPOSES.share,
  gitignore: false,
  patterns: '',
  followLinks: false,
  reproducible: false,
};

export const useDraft = create<{ draft?: Draft | undefined }>(() => ({}));

/** Changes the draft, and opens the New Archive dialog if it is not open. */
export function changeDraft(changes: Partial<Draft>): void {
  useDraft.setState(({ draft = BLANK }) => ({
    draft: { ...draft, failure: undefined, mayGoOn: false, ...changes },
  }));
}

export function discardDraft(): void {
  useDraft.setState({ draft: undefined });
}

export function addToNewArchive(added: readonly GivenPath[]): void {
  const items = [...(useDraft.getState().draft?.items ?? []), ...added];
  changeDraft({ items: [...new Map(items.map((item) => [item.path, item])).values()] });
  const folder = added.find((item) => item.lastingFolder !== undefined)?.lastingFolder;
  if (folder !== undefined && useDraft.getState().draft?.folder === undefined)
    changeDraft({ folder, chosenFolder: folder });
}

export function isWrapped(draft: Draft): boolean {
  return draft.wrap ?? draft.items.length > 1;
}

/**
 * Returns what the user typed, or else a lone item's name, or that of the folder they all came
 * from.
 */
export function rootName({ root, items }: Draft): string {
  const [first] = items;
  if (root !== undefined || first === undefined) return root ?? 'archive';
  if (items.length === 1) return first.isFolder ? first.name : stripArchiveExtensions(first.name);
  const [parent, ...others] = new Set(items.map(({ path }) => path.split(/[\\/]/).at(-2)));
  return parent && others.length === 0 && !parent.endsWith(':') ? parent : 'archive';
}

/** Returns what the Name field shows: what the user typed, or else a name made from the items. */
export function archiveName(draft: Draft): string {
  const suggested = rootName(isWrapped(draft) ? draft : { ...draft, root: undefined });
  return draft.name ?? stripArchiveExtensions(suggested.trim());
}

export function fileName(draft: Draft): string {
  return withWholeExtension(archiveName(draft).trim(), extensionOf(draft.format));
}

export function formatOf(draft: Draft): OutputFormat {
  return formatOfName(fileName(draft)) ?? draft.format;
}

export function hasUsableName(draft: Draft): boolean {
  return isOneName(archiveName(draft).trim());
}

/** Returns the names that more than one item has. */
export function clashingNames({ items }: Draft): Set<string> {
  const seen = new Set<string>();
  const clashing = new Set<string>();
  for (const { name } of items) (seen.has(name) ? clashing : seen).add(name);
  return clashing;
}

export function hasUsableRoot(draft: Draft): boolean {
  return !isWrapped(draft) || isOneName(rootName(draft).trim());
}

/** Returns what to pack, or undefined while the draft cannot be packed as it stands. */
export function contentsOf(draft: Draft): Contents | undefined {
  const { items, excludeLitter, gitignore, preserve, followLinks } = draft;
  if (items.length === 0 || clashingNames(draft).size > 0 || !hasUsableRoot(draft))
    return undefined;
  return {
    paths: items.map(({ path }) => path),
    root: isWrapped(draft) ? rootName(draft).trim() : undefined,
    // A comma inside braces, as in *.{o,a}, belongs to its pattern.
    patterns: draft.patterns
      .split(/,(?![^{]*\})/)
      .map((pattern) => pattern.trim())
      .filter((pattern) => pattern !== ''),
    excludeLitter,
    gitignore,
    preserve,
    isZip: formatOf(draft) === 'zip',
    xattrs: draft.xattrs && keepsEverything(formatOf(draft)),
    sparse: draft.sparse && keepsEverything(formatOf(draft)),
    followLinks,
  };
}
