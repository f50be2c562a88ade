import { clipboard, shell } from 'electron';
import type { ChannelTo, Input, Output } from '../../shared/ipc/map.js';
import type { AppWindow } from './app-window.js';
import { clipCopies, discardCopies, dragCopies, openCopy } from './copies.js';
import type { Desktop } from './desktop.js';
import { choosePaths, chooseSavePath } from './dialogs.js';
import { takeDrop } from './drops.js';
import { takeErrands } from './errands.js';
import { locations, rememberLocation } from './locations.js';

type MainHandlers = {
  readonly [C in ChannelTo<'main'>]: (
    input: Input<C>,
    window: AppWindow,
    desktop: Desktop,
  ) => Output<C> | Promise<Output<C>>;
};

/** The main process answers these calls itself. */
export const mainHandlers: MainHandlers = {
  windowState: (_input, window, desktop) => desktop.stateOf(window),
  openArchives: ({ paths, replace, together }, window, desktop) => {
    if (replace) window.closeArchive();
    if (together) desktop.openTogether(paths, window);
    else desktop.open(paths, window);
    desktop.publish(window);
  },
  openRecent: ({ position }, window, desktop) => {
    desktop.open(desktop.preferences.current.recent.slice(position, position + 1), window);
  },
  reloadArchive: ({ path, view }, window, desktop) => {
    const { archive } = window;
    if (path !== undefined) desktop.scan(window, path);
    else if (archive !== undefined)
      desktop.scan(window, archive.path, { with: archive.with, view });
  },
  locateArchive: ({ path }, window, desktop) => desktop.locate(window, path),
  clearRecent: (_input, _window, desktop) => {
    desktop.setRecent([]);
  },
  takeErrands: (_input, window) => takeErrands(window),
  endExtractHere: ({ ending }, window, desktop) => {
    desktop.extractHereQueue.end(window, ending);
  },

  choosePaths,
  chooseSavePath,
  locations,
  rememberLocation,
  takeDrop,
  showInFolder: ({ path }) => {
    shell.showItemInFolder(path);
  },
  discardCopies,
  dragCopies,
  clipCopies,
  openCopy,
  copyText: ({ text }) => clipboard.writeText(text),
  editText: ({ command }, window) => {
    window.native.webContents[command]();
  },

  setCommandStates: (states, window, desktop) => {
    window.commands = states;
    desktop.refreshMenu();
    if (window.pendingCommand !== undefined && states.enabled.includes(window.pendingCommand)) {
      window.emit('menuCommand', window.pendingCommand);
      window.pendingCommand = undefined;
    }
  },
  rememberLayout: ({ key, size }, _window, { preferences }) => {
    preferences.update({ layout: { ...preferences.current.layout, [key]: size } });
  },
  setUnsaved: ({ unsaved }, window) => {
    window.unsaved = unsaved;
    window.native.setDocumentEdited(unsaved);
  },
  answerClose: ({ close }, window, desktop) => {
    desktop.closeGuard.answer(window, close);
  },
  answerStop: ({ stop }, window, desktop) => desktop.closeGuard.answerStop(window, stop),
};
