import { dirname } from 'node:path';
import type { Input } from '../../../shared/ipc/map.js';
import { type LandingPlan, planLanding } from '../../engine/verbs/extract/index.js';
import type { Handler } from '../call.js';
import { askArchive } from '../port.js';

export const planExtraction: Handler<'planExtraction'> = async (target) =>
  (await landingPlanOf(target)).landing;

export async function landingPlanOf(target: Input<'planExtraction'>): Promise<LandingPlan> {
  const { folder, name, selection, unsafe } = target;
  const [source, summary] = await Promise.all([
    askArchive('archiveSource', undefined),
    askArchive('summarizeSelection', { selection }),
  ]);
  const root = unsafe === 'skip' ? summary.safeRoot : summary.root;
  // A file that the user has not picked out, such as a lone `.profile`, keeps a folder around it.
  const mayStandAlone = root?.isFolder === true || selection !== undefined;
  return planLanding({
    folder: folder ?? dirname(source.outermostPath),
    name: name === '' ? undefined : name,
    archiveName: source.name,
    root: mayStandAlone ? root : undefined,
  });
}
