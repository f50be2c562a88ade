// Offers and remembers the folders that extractions and new archives go to.
import { homedir } from 'node:os';
import { basename, dirname, sep } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Locations } from '../../shared/ipc/location-calls.js';
import type { Input } from '../../shared/ipc/map.js';
import type { RecentFile } from '../../shared/ipc/window-calls.js';
import type { AppWindow } from './app-window.js';
import { fs } from './disk.js';
import type { Preferences } from './preferences.js';

const REMEMBERED = 8;
const OFFERED = 3;

/** A network folder that takes longer than this to answer is not offered. */
const PATIENCE_MS = 1000;

export async function locations(
  { beside, chosen }: Input<'locations'>,
  window: AppWindow,
  { preferences }: { preferences: Preferences },
): Promise<Locations> {
  const usual = beside === undefined ? undefined : dirname(beside);
  const { destinations } = preferences.current;
  const areThere = await Promise.all(destinations.map(isThere));
  const recent = destinations
    .filter((folder, at) => areThere[at] === true && folder !== usual)
    .slice(0, OFFERED);
  const isNew = chosen !== undefined && chosen !== usual && !recent.includes(chosen);
  const others = isNew ? [chosen, ...recent] : recent;
  return {
    beside: usual === undefined ? undefined : described(usual),
    // The user chose each of these in a dialog once.
    others: others.map((folder) => described(window.grant(folder).path)),
  };
}

export function rememberLocation(
  { folder }: Input<'rememberLocation'>,
  _window: AppWindow,
  { preferences }: { preferences: Preferences },
): void {
  const folders = new Set([folder, ...preferences.current.destinations]);
  preferences.update({ destinations: [...folders].slice(0, REMEMBERED) });
}

/** Splits a path for a list: its name, and its folder with `~` for home. */
export function described(path: string): RecentFile {
  const home = homedir();
  const folder = dirname(path);
  if (folder === path) return { path, name: path, folder: '' };
  const isInHome = process.platform !== 'win32' && (folder + sep).startsWith(home + sep);
  return { path, name: basename(path), folder: isInHome ? folder.replace(home, '~') : folder };
}

function isThere(folder: string): Promise<boolean> {
  const answer = fs.promises.stat(folder).then(
    (stats) => stats.isDirectory(),
    () => false,
  );
  return Promise.race([answer, delay(PATIENCE_MS, false)]);
}
