import { TarsierError } from '../../engine/base/index.js';
import { convertArchive, makePortableCopy } from '../../engine/verbs/convert/index.js';
import { explain, FORCE_HINT } from '../hints.js';
import type { Job } from '../job.js';
import { type OutputFlags, outputOptions } from '../output-flags.js';

interface Flags extends OutputFlags {
  readonly portable?: boolean;
  readonly encoding?: string;
}

export async function run(
  job: Job,
  archive: string,
  out: string,
  flags: Flags,
): Promise<undefined> {
  const onVerbatim = (): void => {
    if (flags.encoding === undefined) return;
    throw new TarsierError(
      'invalid-argument',
      'Only a portable copy changes names; add --portable to --encoding.',
    );
  };
  job.cancelOnSignals();
  const source = job.source(archive, flags);
  const output = out === '-' ? job.archiveOutput() : out;
  const options = {
    ...job.options,
    ...flags,
    ...outputOptions(out, flags),
    onVerbatim,
  };
  await (flags.portable ? makePortableCopy : convertArchive)(source, output, options).catch(
    explain(archive, FORCE_HINT),
  );
}
