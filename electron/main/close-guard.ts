import { app, dialog } from 'electron';
import type { AppWindow } from './app-window.js';

/** Asks before a window closes on a running job or on unsaved changes, and then carries on. */
export class CloseGuard {
  /** Holding a window open calls off the quit that was closing it, so that is resumed after. */
  private quitting = false;
  private readonly asking = new WeakSet<AppWindow>();

  constructor() {
    app.on('before-quit', () => {
      this.quitting = true;
    });
  }

  watch(window: AppWindow): void {
    window.native.on('close', (event) => {
      if (!window.jobs.busy && !window.unsaved) return;
      event.preventDefault();
      if (window.jobs.busy) void this.askAboutJobs(window);
      else window.emit('closeRequested', undefined);
    });
  }

  /** The page's answer to `closeRequested`. */
  answer(window: AppWindow, close: boolean): void {
    if (close) window.unsaved = false;
    this.resume(window, close);
  }

  private async askAboutJobs(window: AppWindow): Promise<void> {
    if (this.asking.has(window)) return;
    this.asking.add(window);
    const { response } = await dialog.showMessageBox(window.native, {
      type: 'question',
      message: 'Tarsier is still working',
      detail:
        'Stopping leaves existing archives as they are. An unfinished extraction can be rolled ' +
        'back the next time Tarsier starts.',
      buttons: ['Keep Working', this.quitting ? 'Stop and Quit' : 'Stop and Close'],
      defaultId: 0,
      cancelId: 0,
      noLink: true,
    });
    if (response === 1) await window.jobs.cancelAll();
    this.asking.delete(window);
    this.resume(window, response === 1);
  }

  private resume(window: AppWindow, close: boolean): void {
    if (!close) this.quitting = false;
    else if (this.quitting) app.quit();
    else if (!window.native.isDestroyed()) window.native.close();
  }
}
