import { countOf, formatDuration, formatSize } from '../../shared/format.js';
import type { Progress } from '../../shared/progress.js';

/** A job that ends sooner shows nothing. */
const QUIET_SECONDS = 0.5;
const ERASE_LINE = '\r\x1b[K';

/** Redraws the last line of a terminal as a job goes on. Anywhere else it shows nothing. */
export class ProgressLine {
  private readonly startedAt = performance.now();
  private isShown = false;

  show({ done, total, bytes, entries }: Progress): void {
    const seconds = (performance.now() - this.startedAt) / 1000;
    if (seconds < QUIET_SECONDS || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
    const parts = [countOf(entries, 'entry', 'entries'), `${formatSize(bytes / seconds)}/s`];
    if (total !== undefined && done > 0 && done <= total) {
      parts.unshift(`${Math.floor((done / total) * 100)}%`);
      parts.push(`${formatDuration((seconds * (total - done)) / done)} left`);
    }
    const width = (process.stderr.columns || Infinity) - 1;
    process.stderr.write(ERASE_LINE + parts.join(' · ').slice(0, width));
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }
}
