export interface Command {
  readonly label: string;
  /** The shortcut is in the form of an Electron accelerator. */
  readonly shortcut?: string;
  /** A Mac has this shortcut instead, where its keyboard or habits differ. */
  readonly macShortcut?: string;
  /** It turns something on or off, so menus show it with a tick. */
  readonly isToggle?: boolean;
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
  copyPaths: { label: 'Copy Path', shortcut: 'CmdOrCtrl+Shift+C' },
  selectAll: { label: 'Select All', shortcut: 'CmdOrCtrl+A' },
  addFiles: { label: 'Add Files…' },
  addFolder: { label: 'Add Folder…' },
  newFolder: { label: 'New Folder…', shortcut: 'CmdOrCtrl+Shift+N' },
  move: { label: 'Move To…' },
  rename: { label: 'Rename…', shortcut: 'F2' },
  delete: { label: 'Delete', shortcut: 'Delete', macShortcut: 'CmdOrCtrl+Backspace' },
  find: { label: 'Find by Name', shortcut: 'CmdOrCtrl+F' },
  searchContents: { label: 'Search Contents…', shortcut: 'CmdOrCtrl+Shift+F' },
  extract: { label: 'Extract…', shortcut: 'CmdOrCtrl+E' },
  extractTo: { label: 'Extract To…', shortcut: 'CmdOrCtrl+T' },
  extractSelection: { label: 'Extract Selection…', shortcut: 'CmdOrCtrl+Shift+E' },
  report: { label: 'Report', shortcut: 'CmdOrCtrl+I' },
  compare: { label: 'Compare…', shortcut: 'CmdOrCtrl+D' },
  convert: { label: 'Convert…' },
  makePortable: { label: 'Make Portable Copy…' },
  inspector: {
    label: 'Inspector',
    shortcut: 'F9',
    macShortcut: 'CmdOrCtrl+Shift+P',
    isToggle: true,
  },
  switchPane: { label: 'Go to Inspector or Tree', shortcut: 'F6' },
  wrapLines: { label: 'Wrap Lines', shortcut: 'CmdOrCtrl+Shift+L', isToggle: true },
  sizeColumn: { label: 'Size', isToggle: true },
  mtimeColumn: { label: 'Modified', isToggle: true },
  modeColumn: { label: 'Permissions', isToggle: true },
  ownerColumn: { label: 'Owner', isToggle: true },
  linkTargetColumn: { label: 'Link Target', isToggle: true },
  manual: { label: 'Manual', shortcut: 'F1' },
  shortcuts: { label: 'Keyboard Shortcuts', shortcut: 'CmdOrCtrl+/' },
} satisfies Record<string, Command>;

export type CommandId = keyof typeof TABLE;

/** The native menu, the keyboard and the toolbar can ask these things of the page. */
export const COMMANDS: Readonly<Record<CommandId, Command>> = TABLE;

export const COMMAND_IDS = Object.keys(TABLE) as CommandId[];

/** These turn the tree's columns on and off, from left to right. */
export const COLUMN_COMMANDS = [
  'sizeColumn',
  'mtimeColumn',
  'modeColumn',
  'ownerColumn',
  'linkTargetColumn',
] as const;

/** Says which commands a page answers at the moment, and which of its toggles are on. */
export interface CommandStates {
  readonly enabled: readonly CommandId[];
  readonly checked: readonly CommandId[];
}

export function shortcutOf(id: CommandId, isMac: boolean): string | undefined {
  const { shortcut, macShortcut = shortcut } = COMMANDS[id];
  return isMac ? macShortcut : shortcut;
}

/** These commands belong to a text field while it has the focus. */
export const TEXT_COMMANDS = ['undo', 'redo', 'copy', 'selectAll', 'delete'] as const;

export type TextCommand = (typeof TEXT_COMMANDS)[number];
