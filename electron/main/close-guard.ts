import { app } from 'electron';
import type { AppWindow } from './app-window.js';

/** Asks before a window closes on a running job or on unsaved changes, and then carries on. */
export class CloseGuard {
  /** Holding a window open calls off the quit that was closing it, so that is resumed after. */
  private quitting = false;
  /** These windows are asking whether to stop their jobs. */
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
      if (window.jobs.busy) this.askAboutJobs(window);
      else window.emit('closeRequested', undefined);
    });
    window.onIdle = () => {
      if (!this.asking.delete(window)) return;
      // The window stays, to show how the work ended.
      window.emit('stopRequested', undefined);
      this.resume(window, false);
    };
  }

  /** Takes the page's answer to `closeRequested`. */
  answer(window: AppWindow, close: boolean): void {
    if (close) window.unsaved = false;
    this.resume(window, close);
  }

  /**
   * Takes the page's answer to `stopRequested`, which may come after the jobs have ended anyway.
   */
  async answerStop(window: AppWindow, stop: boolean): Promise<void> {
    this.asking.delete(window);
    if (stop) await window.jobs.cancelAll();
    this.resume(window, stop);
  }

  private askAboutJobs(window: AppWindow): void {
    this.asking.add(window);
    window.raise();
    window.emit('stopRequested', { isQuitting: this.quitting });
  }

  private resume(window: AppWindow, close: boolean): void {
    if (!close) this.quitting = false;
    else if (this.quitting) app.quit();
    else if (!window.native.isDestroyed()) window.native.close();
  }
}
