import { IndexCache, withRereadable } from '../../engine/read/index.js';
import { copyFileOut } from '../../engine/verbs/cat/index.js';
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
  await withRereadable(job.input(archive), job.options, async (input) => {
    // A copy of standard input is gone a moment later, so its index is not worth keeping.
    const cache = flags.cache && input === archive ? new IndexCache() : undefined;
    const options = { ...job.options, encoding: flags.encoding, cache };
    await copyFileOut(String(input), path, (chunk) => job.out.write(chunk), options);
  }).catch(explain(archive, { damage: 'extract it with --salvage to get what can still be read' }));
}
