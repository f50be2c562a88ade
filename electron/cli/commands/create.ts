import type { WriteFormat } from '../../../shared/entry-kind.js';
import type { Finding } from '../../../shared/finding.js';
import { countOf, formatCount } from '../../../shared/format.js';
import { FindingTally } from '../../engine/checks/index.js';
import { fs } from '../../engine/io/index.js';
import { createArchive, packInto } from '../../engine/verbs/create/index.js';
import { itemsUnder } from '../../engine/write/index.js';
import { findingLine } from '../finding-line.js';
import { explain, FORCE_HINT } from '../hints.js';
import type { Job } from '../job.js';

interface Flags {
  readonly directory?: string;
  readonly exclude?: string[];
  readonly gitignore?: boolean;
  readonly root?: string;
  readonly preserve?: boolean;
  readonly reproducible?: boolean;
  readonly format?: WriteFormat;
  readonly level?: number;
  readonly force?: boolean;
}

const SHOWN_OF_A_KIND = 10;

export async function run(
  job: Job,
  out: string,
  paths: string[],
  { directory = '.', ...flags }: Flags,
): Promise<undefined> {
  job.cancelOnSignals();
  const tally = new FindingTally(SHOWN_OF_A_KIND);
  const onFinding = (finding: Finding): void => {
    if (tally.add(finding)) job.say(findingLine(finding));
  };
  const options = { ...job.options, ...flags, onFinding };
  const items = itemsUnder(directory, paths);
  // Standard output may be a file among those being packed.
  const { excluded } = await (out === '-'
    ? packInto(job.archiveOutput(), items, {
        ...options,
        ownFiles: [fs.fstatSync(process.stdout.fd)],
      })
    : createArchive(out, items, options).catch(explain(undefined, FORCE_HINT)));
  if (excluded > 0) job.say(`note: The exclusions left out ${countOf(excluded, 'item')}.`);

  for (const { severity, code, count } of tally.groups) {
    if (count <= SHOWN_OF_A_KIND) continue;
    const more = formatCount(count - SHOWN_OF_A_KIND);
    job.say(
      `${severity}: There are ${more} more of this kind; “tarsier check” lists them all. [${code}]`,
    );
  }
}
