import { z } from 'zod';
import { COMMAND_IDS, TEXT_COMMANDS, type CommandId } from '../commands.js';
import type { Failure } from '../failure.js';
import { mainCall, shape } from './signature.js';
import { stackView } from './stack-calls.js';
import { userPath } from './user-path.js';

/**
 * Describes something on disk that the user gave to this window, which may now pass it as a
 * `userPath`.
 */
export interface GivenPath {
  readonly path: string;
  readonly name: string;
  readonly isFolder: boolean;
  /** It is a temporary copy of an entry, so nothing may be kept beside it. This folder will do. */
  readonly lastingFolder?: string;
}

export interface OpenArchive {
  readonly path: string;
  /** These are the paths of the archives that are laid over it. */
  readonly with: readonly string[];
  readonly name: string;
  /** Changes whenever a new worker takes over, after which nothing the old one said holds. */
  readonly session: number;
}

export interface RecentFile {
  readonly path: string;
  readonly name: string;
  /** The folder is as a person would write it, with `~` for home. */
  readonly folder: string;
}

export interface WindowState {
  readonly archive: OpenArchive | undefined;
  /** The first window since launch is the one that offers what a crash left unfinished. */
  readonly isFirst: boolean;
  readonly recent: readonly RecentFile[];
  /**
   * Holds the sizes of panes and columns, and 1 or 0 for each part of the view that was turned on
   * or off.
   */
  readonly layout: Readonly<Record<string, number>>;
}

const title = z.string().max(200);
const commands = z.array(z.enum(COMMAND_IDS));

export const windowCalls = {
  windowState: mainCall(z.void(), shape<WindowState>()),
  /**
   * Each archive gets a window of its own: this one if it is empty, or if `replace` gives it up.
   */
  openArchives: mainCall(
    z.object({
      paths: z.array(userPath),
      replace: z.boolean().default(false),
      /** They are read as one tree, in one window. */
      together: z.boolean().default(false),
    }),
  ),
  /** Scans afresh in a new worker; with `path`, the window moves to that file. */
  reloadArchive: mainCall(z.object({ path: userPath.optional(), view: stackView.optional() })),
  /** Says where the archive has been moved to. Unsaved edits go with it. */
  locateArchive: mainCall(z.object({ path: userPath })),
  openRecent: mainCall(z.object({ position: z.int().nonnegative() })),
  clearRecent: mainCall(z.void()),

  /** Gives the chosen paths, or none if the user cancelled. */
  choosePaths: mainCall(
    z.object({
      title,
      kind: z.enum(['archive', 'file', 'folder']),
      multiple: z.boolean().default(false),
    }),
    shape<GivenPath[]>(),
  ),
  /**
   * The system has asked before replacing a file. Whatever the user types, the result has a whole
   * extension: `extension`, or that of another format which the name asks for.
   */
  chooseSavePath: mainCall(
    z.object({ title, name: z.string().max(1024), extension: z.string().regex(/^(\.\w+){1,3}$/) }),
    shape<GivenPath | undefined>(),
  ),
  /** Gives what the user last dropped on the window or pasted into it, as the preload saw it. */
  takeDrop: mainCall(z.void(), shape<GivenPath[]>()),
  showInFolder: mainCall(z.object({ path: userPath })),
  copyText: mainCall(z.object({ text: z.string() })),
  /** Applies a menu command to the text field or the selected text. */
  editText: mainCall(z.object({ command: z.enum(TEXT_COMMANDS) })),

  setCommandStates: mainCall(z.object({ enabled: commands, checked: commands })),
  rememberLayout: mainCall(z.object({ key: z.string().regex(/^[\w.-]{1,64}$/), size: z.number() })),
  /** While there are unsaved changes, closing the window sends `closeRequested` instead. */
  setUnsaved: mainCall(z.object({ unsaved: z.boolean() })),
  answerClose: mainCall(z.object({ close: z.boolean() })),
  /** Answers `stopRequested`. */
  answerStop: mainCall(z.object({ stop: z.boolean() })),
};

export const windowEvents = {
  windowChanged: shape<WindowState>(),
  /** The archive's worker died. Reloading starts another. */
  archiveLost: shape<Failure>(),
  menuCommand: shape<CommandId>(),
  closeRequested: shape<undefined>(),
  /** Closing the window would stop its jobs. Undefined takes the question back. */
  stopRequested: shape<{ isQuitting: boolean } | undefined>(),
};
