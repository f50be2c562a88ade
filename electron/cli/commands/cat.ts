import { IndexCache } from '../../engine/read/index.js';
import { catFile } from '../../engine/verbs/cat/index.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';

interface Flags {
  readonly cache: boolean;
  readonly encoding?: string;
}

export async function run(
  job: Job,
  archive: string,
  path: string,
  flags: Flags,
): Promise<undefined> {
  const options = { ...job.options, cache: flags.cache ? new IndexCache() : undefined };
  await catFile(job.source(archive, flags), path, (chunk) => job.out.write(chunk), options).catch(
    explain(archive, { damage: 'extract it with --salvage to get what can still be read' }),
  );
}
