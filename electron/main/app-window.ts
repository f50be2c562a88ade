import { basename } from 'node:path';
import { app, BrowserWindow, nativeTheme } from 'electron';
import type { CommandId, CommandStates } from '../../shared/commands.js';
import type { Failure } from '../../shared/failure.js';
import type { EventData, EventName, Output, WorkerChannel } from '../../shared/ipc/map.js';
import type { StackView } from '../../shared/ipc/stack-calls.js';
import type { GivenPath, OpenArchive } from '../../shared/ipc/window-calls.js';
import { isOutcome, type Outcome, type Update, WIRE } from '../../shared/ipc/wire.js';
import { visibleText } from '../../shared/visible-text.js';
import { builtFile, WINDOW_ICON } from './built-files.js';
import { fs } from './disk.js';
import { Jobs } from './jobs.js';
import type { Settings } from './preferences.js';
import { holdCopy, releaseCopies } from './scratch.js';
import { PAGE_URL } from './security.js';
import { offerTextMenu } from './text-menu.js';
import { WorkerLink, type WorkerOwner } from './worker-link.js';

const NO_ARCHIVE: Failure = { code: 'invalid-argument', message: 'No archive is open.' };

/** `setProgressBar` takes these for no bar, and for one without a known end, which Linux lacks. */
const TASKBAR = { none: -1, indeterminate: process.platform === 'linux' ? 0 : 2 };

/** Says which archives are laid over the one that is opened, and which of their trees is shown. */
export interface StackOpening {
  readonly with: readonly string[];
  readonly view?: StackView | undefined;
}

/**
 * Holds one window, with its archive's worker, its jobs, and the paths that the user gave to it.
 */
export class AppWindow {
  readonly native: BrowserWindow;
  readonly jobs: Jobs;
  /** Holds the way to cancel each call of the page that is in flight. */
  readonly calls = new Map<number, () => void>();
  archive: OpenArchive | undefined;
  commands: CommandStates = { enabled: [], checked: [] };
  /** Says whether one of macOS's file panels or alerts is attached to the window. */
  hasSystemPanel = false;
  /** It is called when the last of the window's jobs has ended. */
  onIdle: (() => void) | undefined;
  /** Holds a menu command that opened this window, and waits for its page. */
  pendingCommand: CommandId | undefined;
  unsaved = false;
  lastDrop: readonly string[] = [];
  /** The main process hears of the mouse button before the page does. */
  isButtonDown = false;
  /** If the archive is in parts, any of these paths stands for it. */
  parts: readonly string[] = [];

  private readonly granted = new Set<string>();
  private archiveWorker: WorkerLink | undefined;
  private sessions = 0;

  private readonly owner: WorkerOwner = {
    emit: (name, data) => {
      this.send(WIRE.event, name, data);
    },
    grant: (path) => this.allow(path),
    ask: (channel, input) =>
      new Promise<Outcome>((resolve) => {
        this.query(channel, input, (update) => {
          if (isOutcome(update)) resolve(update);
        });
      }),
  };

  constructor(size: Settings['window']) {
    this.native = new BrowserWindow({
      title: 'Tarsier',
      width: size.width,
      height: size.height,
      minWidth: 720,
      minHeight: 480,
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#1c1d20' : '#ffffff',
      icon: WINDOW_ICON,
      webPreferences: {
        preload: builtFile('preload.cjs'),
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    if (size.maximized) this.native.maximize();
    this.jobs = new Jobs(this.owner, () => {
      this.showProgress();
      if (!this.jobs.busy) this.onIdle?.();
    });
    this.native.on('page-title-updated', (event) => {
      event.preventDefault();
    });
    this.native.on('closed', () => {
      this.archiveWorker?.terminate();
      void this.jobs.cancelAll().then(() => releaseCopies(this));
    });
    this.native.webContents.on('input-event', (_event, { type }) => {
      if (type === 'mouseDown' || type === 'mouseUp') this.isButtonDown = type === 'mouseDown';
    });
    this.native.webContents.on('render-process-gone', (_event, { reason }) => {
      this.unsaved = false;
      void this.jobs.cancelAll();
      if (reason === 'crashed' || reason === 'oom') this.native.reload();
    });
    offerTextMenu(this.native);
    void this.native.loadURL(PAGE_URL);
  }

  /** Lets the page name this path from now on. */
  grant(path: string): GivenPath {
    this.allow(path);
    return { path, name: basename(path) || path, isFolder: isFolder(path) };
  }

  mayReach(path: string): boolean {
    return this.granted.has(path);
  }

  /** Hands an archive to a new worker, which starts on it without waiting for the page. */
  scan(path: string, stack: StackOpening = { with: [] }): void {
    this.closeArchive();
    this.sessions++;
    this.represent(path, stack.with);
    this.archiveWorker = WorkerLink.take({
      ...this.owner,
      lost: (failure) => {
        this.emit('archiveLost', failure);
      },
    });
    this.archiveWorker.call('startScan', { path, ...stack }, (update) => {
      if (update.type === 'failure' && update.failure.code !== 'cancelled') {
        this.emit('archiveLost', update.failure);
      }
    });
    this.findParts(path);
  }

  /** Has the same worker go on with the archive at another path. */
  async follow(path: string): Promise<void> {
    const outcome = await this.owner.ask('followArchive', { path });
    if (outcome.type === 'failure') throw new Error(outcome.failure.message);
    this.represent(path, this.archive?.with ?? []);
    this.findParts(path);
  }

  closeArchive(): void {
    this.archiveWorker?.terminate();
    this.archiveWorker = undefined;
    this.archive = undefined;
    this.parts = [];
    this.native.setTitle('Tarsier');
    this.native.setRepresentedFilename('');
  }

  /** Calls the archive's worker, and returns the way to cancel. */
  query(channel: WorkerChannel, input: unknown, onUpdate: (update: Update) => void): () => void {
    if (this.archiveWorker !== undefined) return this.archiveWorker.call(channel, input, onUpdate);
    queueMicrotask(() => {
      onUpdate({ type: 'failure', failure: NO_ARCHIVE });
    });
    return () => undefined;
  }

  emit<E extends EventName>(name: E, data: EventData<E>): void {
    this.send(WIRE.event, name, data);
  }

  send(channel: string, ...args: unknown[]): void {
    if (!this.native.isDestroyed()) this.native.webContents.send(channel, ...args);
  }

  raise(): void {
    if (this.native.isMinimized()) this.native.restore();
    // On macOS a window cannot come before those of other apps unless its app does.
    if (process.platform === 'darwin') app.focus({ steal: true });
    this.native.focus();
  }

  private represent(path: string, overlays: readonly string[]): void {
    const { name } = this.grant(path);
    this.archive = { path, with: overlays, name, session: this.sessions };
    const others = overlays.length === 0 ? '' : ` and ${overlays.length} more`;
    this.native.setTitle(`${visibleText(name)}${others} — Tarsier`);
    this.native.setRepresentedFilename(path);
  }

  private findParts(path: string): void {
    this.query('partsOfArchive', { path }, (update) => {
      if (update.type === 'result') this.parts = update.value as Output<'partsOfArchive'>;
    });
  }

  private allow(path: string): void {
    this.granted.add(path);
    holdCopy(path, this);
  }

  private showProgress(): void {
    if (this.native.isDestroyed()) return;
    const { busy, fraction } = this.jobs;
    this.native.setProgressBar(busy ? (fraction ?? TASKBAR.indeterminate) : TASKBAR.none);
  }
}

function isFolder(path: string): boolean {
  try {
    return fs.statSync(path).isDirectory();
  } catch {
    // Whichever job is given this path will say what is wrong with it.
    return false;
  }
}
