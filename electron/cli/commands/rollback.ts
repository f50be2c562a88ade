import { countOf } from '../../../shared/format.js';
import { rollBack } from '../../engine/verbs/extract/index.js';
import type { Job } from '../job.js';

export async function run(job: Job, folder: string): Promise<undefined> {
  const { removed, kept } = await rollBack(folder, job.options);
  for (const path of kept) {
    const message = 'It was added or changed after the extraction, so it stays.';
    job.options.onNotice({ kind: 'skipped', path, message });
  }
  job.say(`Removed ${countOf(removed, 'item')}.`);
}
