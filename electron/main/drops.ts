import { homedir } from 'node:os';
import { dirname } from 'node:path';
import type { Input } from '../../shared/ipc/map.js';
import type { GivenPath } from '../../shared/ipc/window-calls.js';
import type { AppWindow } from './app-window.js';
import type { Desktop } from './desktop.js';
import { isInScratch } from './scratch.js';

/** Gives a window what was last dropped on it or pasted into it. */
export function takeDrop(
  _input: Input<'takeDrop'>,
  window: AppWindow,
  { preferences }: Desktop,
): GivenPath[] {
  const paths = window.lastDrop;
  window.lastDrop = [];
  const [lastOpened] = preferences.current.recent;
  return paths.map((path) => {
    const given = window.grant(path);
    if (!isInScratch(path)) return given;
    const folder = window.grant(lastOpened === undefined ? homedir() : dirname(lastOpened));
    return { ...given, lastingFolder: folder.path };
  });
}
