export interface Command {
  readonly label: string;
  /** In the form of an Electron accelerator. */
  readonly shortcut?: string;
  /** Where a Mac's keyboard or habits differ. */
  readonly macShortcut?: string;
}

const TABLE = {
  new: { label: 'New Archive…', shortcut: 'CmdOrCtrl+N' },
  open: { label: 'Open…', shortcut: 'CmdOrCtrl+O' },
  reload: { label: 'Reload', shortcut: 'CmdOrCtrl+R' },
  save: { label: 'Save', shortcut: 'CmdOrCtrl+S' },
  saveAs: { label: 'Save As…', shortcut: 'CmdOrCtrl+Shift+S' },
  clearIndexCache: { label: 'Clear Index Cache' },
  undo: { label: 'Undo', shortcut: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', shortcut: 'CmdOrCtrl+Shift+Z' },
  copy: { label: 'Copy', shortcut: 'CmdOrCtrl+C' },
  selectAll: { label: 'Select All', shortcut: 'CmdOrCtrl+A' },
  addFiles: { label: 'Add Files…' },
  addFolder: { label: 'Add Folder…' },
  move: { label: 'Move To…' },
  rename: { label: 'Rename…', shortcut: 'F2' },
  delete: { label: 'Delete', shortcut: 'Delete', macShortcut: 'CmdOrCtrl+Backspace' },
  find: { label: 'Find by Name', shortcut: 'CmdOrCtrl+F' },
  searchContents: { label: 'Search Contents…', shortcut: 'CmdOrCtrl+Shift+F' },
  extract: { label: 'Extract…', shortcut: 'CmdOrCtrl+E' },
  extractSelection: { label: 'Extract Selection…', shortcut: 'CmdOrCtrl+Shift+E' },
  report: { label: 'Report', shortcut: 'CmdOrCtrl+I' },
  compare: { label: 'Compare…', shortcut: 'CmdOrCtrl+D' },
  convert: { label: 'Convert…' },
  makePortable: { label: 'Make Portable Copy…' },
} satisfies Record<string, Command>;

export type CommandId = keyof typeof TABLE;

/** What the native menu, the keyboard and the toolbar can ask of the page. */
export const COMMANDS: Readonly<Record<CommandId, Command>> = TABLE;

export const COMMAND_IDS = Object.keys(TABLE) as CommandId[];

export function shortcutOf(id: CommandId, isMac: boolean): string | undefined {
  const { shortcut, macShortcut = shortcut } = COMMANDS[id];
  return isMac ? macShortcut : shortcut;
}

/** The commands that belong to a text field while it has the focus. */
export const TEXT_COMMANDS = ['undo', 'redo', 'copy', 'selectAll', 'delete'] as const;

export type TextCommand = (typeof TEXT_COMMANDS)[number];
