// This file works out which folder an extraction will land in.

import { dirname } from 'node:path';
import type { SelectionSummary } from '../../../shared/extraction.js';
import type { ShownSource } from '../../../shared/ipc/browse-calls.js';
import type { Input } from '../../../shared/ipc/map.js';
import { type LandingPlan, outlookOf, planLanding } from '../../engine/verbs/extract/index.js';
import type { Handler } from '../call.js';
import { askArchive } from '../port.js';

type Target = Input<'planExtraction'>;

export const planExtraction: Handler<'planExtraction'> = async (target) => {
  const { name, selection, unsafe, links = 'keep' } = target;
  const [source, summary] = await askAbout(target);
  const { landing } = planFor(target, source, summary);
  const isUsualLanding = landing.makes === 'folder' && !name && selection === undefined;
  return { ...landing, ...outlookOf({ source, summary, landing, isUsualLanding, unsafe, links }) };
};

export async function landingPlanOf(target: Target): Promise<LandingPlan> {
  return planFor(target, ...(await askAbout(target)));
}

function askAbout({ selection }: Target): Promise<[ShownSource, SelectionSummary]> {
  return Promise.all([
    askArchive('archiveSource', undefined),
    askArchive('summarizeSelection', { selection }),
  ]);
}

function planFor(target: Target, source: ShownSource, summary: SelectionSummary): LandingPlan {
  const { folder, name, selection, unsafe } = target;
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
