import type { Scan } from '../formats/format.js';

/** Gives a scan that is `scan` in all but the `changes`. */
export function forwarding(
  scan: Scan,
  changes: Partial<Pick<Scan, 'layout' | 'next' | 'close'>>,
): Scan {
  return {
    layout: scan.layout,
    tarball: scan.tarball,
    get progress() {
      return scan.progress;
    },
    get ending() {
      return scan.ending;
    },
    next: () => scan.next(),
    read: () => scan.read(),
    close: () => scan.close(),
    ...changes,
  };
}
