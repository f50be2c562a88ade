// On X11, Chromium looks for the window under a drag only when the pointer moves. A drag that
// begins while a waiting hand is still would land nowhere, so the pointer is moved a pixel and
// back.
import { createRequire } from 'node:module';

/**
 * This is the part of the addon that is used. Its own types are absent where it is not installed.
 */
interface Koffi {
  load(library: string): { func(prototype: string): (...args: unknown[]) => unknown };
}

const WARP =
  'int XWarpPointer(void *, unsigned long, unsigned long, int, int, unsigned int, unsigned int, int, int)';

export function nudgePointer(): void {
  if (process.platform !== 'linux' || process.env.DISPLAY === undefined) return;
  try {
    const x11 = (createRequire(import.meta.url)('koffi') as Koffi).load('libX11.so.6');
    const display = x11.func('void *XOpenDisplay(const char *)')(null);
    if (display === null) return;
    const warp = x11.func(WARP);
    for (const step of [1, -1]) warp(display, 0, 0, 0, 0, 0, 0, step, 0);
    x11.func('int XCloseDisplay(void *)')(display);
  } catch (error) {
    // The drag still works, from the hand's next movement on.
    console.error(`Cannot move the pointer: ${String(error)}`);
  }
}
