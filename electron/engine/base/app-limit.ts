import { mebibytes } from '../../../shared/format.js';
import { APP_LIMITS } from '../../../shared/limits.js';

/** Gives a limit of `APP_LIMITS` inside Electron, and `Infinity` on plain Node. */
export function appLimit(name: keyof typeof APP_LIMITS): number {
  return 'electron' in process.versions ? APP_LIMITS[name] : Infinity;
}

/** Words a limit on memory, as "256 MiB" or "2 GiB". */
export function memoryText(bytes: number): string {
  return bytes < 2 ** 30 ? mebibytes(bytes) : `${bytes / 2 ** 30} GiB`;
}
