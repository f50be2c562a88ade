import type { Stats } from 'node:fs';
import type { Command } from 'commander';
import type { WriteFormat } from '../../../shared/entry-kind.js';
import type { Finding } from '../../../shared/finding.js';
import { countOf, formatCount } from '../../../shared/format.js';
import { fromText, systemCode, TarsierError } from '../../engine/base/index.js';
import { FindingTally } from '../../engine/checks/index.js';
import { fs, withWildcardsExpanded } from '../../engine/io/index.js';
import { createArchive, packInto } from '../../engine/verbs/create/index.js';
import { itemsUnder, type PackItem, UnreadableError } from '../../engine/write/index.js';
import { findingLine } from '../finding-line.js';
import { explain, FORCE_HINT } from '../hints.js';
import type { Job } from '../job.js';
import { type OutputFlags, outputOptions } from '../output-flags.js';
import { placedValues } from '../placed-paths.js';

interface Flags extends OutputFlags {
  readonly filesFrom?: string;
  readonly null?: boolean;
  readonly exclude?: string[];
  readonly gitignore?: boolean;
  readonly root?: string;
  readonly preserve?: boolean;
  readonly reproducible?: boolean;
  readonly format?: WriteFormat;
  readonly xattrs?: boolean;
  readonly sparse?: boolean;
  readonly followLinks?: boolean;
  readonly keepOrder?: boolean;
  readonly keepGoing?: boolean;
}

const SHOWN_OF_A_KIND = 10;

export async function run(
  job: Job,
  out: string,
  paths: string[],
  flags: Flags,
  command: Command,
): Promise<undefined> {
  if (flags.filesFrom === undefined && (paths.length === 0 || flags.null === true)) {
    const message = flags.null
      ? '--null describes a list of paths; name one with --files-from.'
      : 'There is nothing to pack; give a path, or --files-from.';
    throw new TarsierError('invalid-argument', message);
  }
  job.cancelOnSignals();
  const tally = new FindingTally(SHOWN_OF_A_KIND);
  const onFinding = (finding: Finding): void => {
    if (tally.add(finding)) job.say(findingLine(finding));
  };
  const options = {
    ...job.options,
    ...flags,
    ...outputOptions(out, flags),
    onFinding,
  };
  const items = await itemsOf(job, command, flags);
  if (items.length === 0) job.say('note: The list holds no paths.');
  const { excluded } = await (
    out === '-'
      ? packInto(job.archiveOutput(), items, {
          ...options,
          ownFiles: standardOutputFile(),
        })
      : createArchive(out, items, options)
  ).catch(explainFailure);
  if (excluded > 0) job.say(`note: The exclusions left out ${countOf(excluded, 'item')}.`);

  for (const { severity, code, count } of tally.groups) {
    if (count <= SHOWN_OF_A_KIND) continue;
    const more = formatCount(count - SHOWN_OF_A_KIND);
    job.say(
      `${severity}: There are ${more} more of this kind; “tarsier check” lists them all. [${code}]`,
    );
  }
}

/** Standard output may be a file among those being packed. Windows cannot describe every stream. */
function standardOutputFile(): Stats[] {
  try {
    return [fs.fstatSync(process.stdout.fd)];
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return [];
  }
}

async function itemsOf(job: Job, command: Command, flags: Flags): Promise<PackItem[]> {
  const given = placedValues(command, ['files-from']);
  const out = given.find(({ option }) => option === undefined);
  const groups: PackItem[][] = [];
  for (const { option, value, base } of given.filter((each) => each !== out)) {
    const paths =
      option === undefined
        ? withWildcardsExpanded(base, value).map(fromText)
        : await (await import('../path-list.js')).readPathList(job, value, flags.null === true);
    groups.push(itemsUnder(base, paths));
  }
  return groups.flat();
}

function explainFailure(error: unknown): never {
  const hints =
    error instanceof UnreadableError
      ? { io: 'add --keep-going to leave out what cannot be read' }
      : FORCE_HINT;
  return explain(undefined, hints)(error);
}
