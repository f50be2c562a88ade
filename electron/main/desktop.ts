import { app, screen, type WebContents } from 'electron';
import type { CommandId } from '../../shared/commands.js';
import type { RecentFile, WindowState } from '../../shared/ipc/window-calls.js';
import { AppWindow, type StackOpening } from './app-window.js';
import { CloseGuard } from './close-guard.js';
import { fs } from './disk.js';
import { ExtractHereQueue, sendErrand } from './errands.js';
import { described } from './locations.js';
import { AppMenu } from './menu.js';
import type { Preferences } from './preferences.js';

const RECENT_FILES = 8;

/**
 * Stands for the app as the desktop sees it: its windows, one for each archive, its menu and recent
 * files.
 */
export class Desktop {
  readonly closeGuard = new CloseGuard();
  readonly extractHereQueue = new ExtractHereQueue((path, window = this.newWindow()) => {
    this.scan(window, path);
    return window;
  });
  /** The window that had the focus last comes first. */
  private windows: AppWindow[] = [];
  private firstWindowId: number | undefined;
  private readonly menu = new AppMenu({
    run: (command) => {
      this.run(command);
    },
    open: (path) => {
      this.open([path], this.windows[0]);
    },
    clearRecent: () => {
      this.setRecent([]);
    },
  });

  constructor(readonly preferences: Preferences) {
    this.menu.build(this.recentFiles());
  }

  windowOf(contents: WebContents): AppWindow | undefined {
    return this.windows.find((window) => window.native.webContents === contents);
  }

  /** Brings the app forward, with an empty window if it has none. */
  activate(): void {
    (this.windows[0] ?? this.newWindow()).raise();
  }

  /** Shows each archive in its own window. The first new one takes `from`, if that is free. */
  open(paths: readonly string[], from: AppWindow | undefined = this.emptyWindow()): void {
    for (const path of paths) this.openTogether([path], from);
  }

  /**
   * Shows the archives as one tree, in `from` if that is free, unless a window has that tree
   * already.
   */
  openTogether(paths: readonly string[], from: AppWindow | undefined): void {
    const [first, ...overlays] = paths;
    if (first === undefined) return;
    const showing = this.windows.find(
      ({ archive, parts }) =>
        archive !== undefined &&
        [archive.path, ...parts].some((path) => isSamePlace(path, first)) &&
        areSameFiles(archive.with, overlays),
    );
    const window = showing ?? (from !== undefined && !from.archive ? from : this.newWindow());
    if (showing === undefined) this.scan(window, first, { with: overlays });
    window.raise();
  }

  /** Extracts each archive beside itself, or shows its report where that is not clean. */
  extractHere(paths: readonly string[]): void {
    this.extractHereQueue.add(paths);
  }

  /**
   * Opens New Archive with these items. Explorer sends them one by one, so they gather in one
   * window.
   */
  create(paths: readonly string[]): void {
    const window = this.emptyWindow() ?? this.newWindow();
    sendErrand(window, { type: 'create', items: paths.map((path) => window.grant(path)) });
    window.raise();
  }

  scan(window: AppWindow, path: string, stack?: StackOpening): void {
    window.scan(path, stack);
    this.addRecent(path);
  }

  async locate(window: AppWindow, path: string): Promise<void> {
    await window.follow(path);
    this.addRecent(path);
  }

  private addRecent(path: string): void {
    const others = this.preferences.current.recent.filter((other) => other !== path);
    const exists = fs.existsSync(path);
    if (exists) app.addRecentDocument(path);
    this.setRecent((exists ? [path, ...others] : others).slice(0, RECENT_FILES));
  }

  setRecent(recent: string[]): void {
    if (recent.length === 0) app.clearRecentDocuments();
    this.preferences.update({ recent });
    for (const window of this.windows) this.publish(window);
    this.menu.build(this.recentFiles());
    this.refreshMenu();
  }

  stateOf(window: AppWindow): WindowState {
    const { layout } = this.preferences.current;
    return {
      archive: window.archive,
      isFirst: window.native.id === this.firstWindowId,
      recent: this.recentFiles(),
      layout,
    };
  }

  publish(window: AppWindow): void {
    window.emit('windowChanged', this.stateOf(window));
  }

  refreshMenu(): void {
    this.menu.follow(this.windows[0]);
  }

  private run(command: CommandId): void {
    const front = this.windows[0];
    if (front === undefined) this.newWindow().pendingCommand = command;
    else front.emit('menuCommand', command);
    // A click turns an item's tick by itself, even if the page then declines the command.
    this.refreshMenu();
  }

  private emptyWindow(): AppWindow | undefined {
    return this.windows.find((window) => window.archive === undefined);
  }

  private recentFiles(): RecentFile[] {
    return this.preferences.current.recent.map(described);
  }

  private newWindow(): AppWindow {
    const size = this.preferences.current.window;
    const room = screen.getPrimaryDisplay().workAreaSize;
    const window = new AppWindow({
      width: Math.min(size.width, room.width),
      height: Math.min(size.height, room.height),
      maximized: size.maximized,
    });
    const { native } = window;
    const others = (): AppWindow[] => this.windows.filter((other) => other !== window);
    this.firstWindowId ??= native.id;
    this.windows.unshift(window);
    this.closeGuard.watch(window);
    native.on('focus', () => {
      this.windows = [window, ...others()];
      this.refreshMenu();
    });
    const notePanel = (isShown: boolean) => (): void => {
      window.hasSystemPanel = isShown;
      this.refreshMenu();
    };
    native.on('sheet-begin', notePanel(true));
    native.on('sheet-end', notePanel(false));
    const rememberSize = (): void => {
      const { width, height } = native.getNormalBounds();
      this.preferences.update({ window: { width, height, maximized: native.isMaximized() } });
    };
    native.on('resize', rememberSize);
    native.on('close', rememberSize);
    native.on('closed', () => {
      this.windows = others();
      this.refreshMenu();
    });
    return window;
  }
}

function areSameFiles(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((path, place) => isSamePlace(path, b[place] ?? ''));
}

function isSamePlace(a: string, b: string): boolean {
  if (a === b) return true;
  const bothExist = fs.existsSync(a) && fs.existsSync(b);
  return bothExist && fs.realpathSync.native(a) === fs.realpathSync.native(b);
}
