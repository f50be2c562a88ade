import { fileURLToPath } from 'node:url';

/** Gives the path of a file of the build, which puts the whole main process in `dist/main.js`. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

export const WINDOW_ICON = builtFile('../assets/window-icon.png');
