import { dirname } from 'node:path';
import type { Input } from '../../../shared/ipc/map.js';
import { destinationIn, landingOf } from '../../engine/verbs/extract/index.js';
import type { Handler } from '../call.js';
import { askArchive } from '../port.js';

export const planExtraction: Handler<'planExtraction'> = async (target) =>
  landingOf(await destinationOf(target));

export async function destinationOf({
  folder,
  selection,
}: Input<'planExtraction'>): Promise<ReturnType<typeof destinationIn>> {
  const [source, { root }] = await Promise.all([
    askArchive('archiveSource', undefined),
    askArchive('summarizeSelection', { selection }),
  ]);
  return destinationIn(folder ?? dirname(source.outermostPath), source.name, root);
}
