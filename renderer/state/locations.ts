import type { Locations } from '../../shared/ipc/location-calls.js';
import { api } from '../ipc/api.js';
import { useQuery } from '../ipc/use-query.js';
import { perform } from './announcements.js';

const NONE: Locations = { beside: undefined, others: [] };

/**
 * Gives the folders to offer for a result: the one that holds `beside`, `chosen`, and recent ones.
 */
export function useLocations(beside: string | undefined, chosen: string | undefined): Locations {
  return useQuery('locations', { beside, chosen }).value ?? NONE;
}

/** Resolves to undefined if the user backs out. */
export async function chooseLocation(title: string): Promise<string | undefined> {
  const [chosen] = await api.choosePaths({ title, kind: 'folder' });
  return chosen?.path;
}

/** Has a folder offered from now on. The usual one, which is undefined, always is. */
export function rememberLocation(folder: string | undefined): void {
  if (folder !== undefined) perform(api.rememberLocation({ folder }));
}
