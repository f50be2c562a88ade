// Carries the requests of the file manager's menu to the pages, which may not have loaded yet.
import type { Errand, ExtractHereEnding } from '../../shared/ipc/errand-calls.js';
import type { AppWindow } from './app-window.js';
import { distinctArchives } from './distinct-archives.js';

const waiting = new WeakMap<AppWindow, Errand[]>();

export function sendErrand(window: AppWindow, errand: Errand): void {
  waiting.set(window, [...takeErrands(window), errand]);
  window.emit('errandWaiting', undefined);
}

export function takeErrands(window: AppWindow): Errand[] {
  const errands = waiting.get(window) ?? [];
  waiting.delete(window);
  return errands;
}

/** Shows an archive in `window`, or else in a new one, and returns the window that it used. */
type ShowArchive = (path: string, window: AppWindow | undefined) => AppWindow;

/**
 * Takes archives through Extract Here one at a time, in one window that closes after the last. An
 * archive that needs the user's attention keeps that window, and the next gets another.
 */
export class ExtractHereQueue {
  private paths: string[] = [];
  private current: { readonly path: string; readonly window: AppWindow } | undefined;
  /** An ending waits for the paths that came before it, or the app could quit without them. */
  private steps = Promise.resolve();

  constructor(private readonly show: ShowArchive) {}

  /**
   * Explorer sends a selection file by file, so the parts of one archive may come in several calls.
   */
  add(paths: readonly string[]): void {
    this.steps = this.steps.then(async () => {
      const begun = this.current === undefined ? [] : [this.current.path];
      this.paths = (await distinctArchives([...begun, ...this.paths, ...paths])).slice(
        begun.length,
      );
      if (this.current === undefined) this.next(undefined);
    });
  }

  end(window: AppWindow, ending: ExtractHereEnding): void {
    this.steps = this.steps.then(() => {
      if (window !== this.current?.window) return;
      if (ending === 'cancelled') this.paths = [];
      this.next(ending === 'done' && !window.native.isDestroyed() ? window : undefined);
    });
  }

  private next(spare: AppWindow | undefined): void {
    const path = this.paths.shift();
    this.current = undefined;
    if (path === undefined) {
      spare?.native.close();
      return;
    }
    const window = this.show(path, spare);
    this.current = { path, window };
    if (window !== spare) {
      window.native.once('closed', () => {
        this.end(window, 'cancelled');
      });
      window.native.webContents.once('render-process-gone', () => {
        this.end(window, 'attention');
      });
    }
    sendErrand(window, { type: 'extractHere', remaining: this.paths.length });
  }
}
