import path from 'node:path';
import type { LinkMode, UnsafeMode } from '../../../shared/extraction.js';
import { countOf } from '../../../shared/format.js';
import { quoted } from '../../../shared/visible-text.js';
import { TarsierError } from '../../engine/base/index.js';
import { shellWord } from '../../engine/io/index.js';
import { IndexCache } from '../../engine/read/index.js';
import {
  type Destination,
  extractArchive,
  folderNameFor,
} from '../../engine/verbs/extract/index.js';
import { EXIT, type ExitStatus } from '../exit-status.js';
import { explain, explained, type Hints } from '../hints.js';
import type { Job } from '../job.js';

interface Flags {
  readonly directory?: string;
  readonly unsafe: UnsafeMode;
  readonly links: LinkMode;
  readonly exclude?: string[];
  readonly preserve?: boolean;
  readonly numericOwner?: boolean;
  readonly stripComponents?: number;
  readonly salvage?: boolean;
  readonly encoding?: string;
  readonly image?: boolean;
}

const HINTS: Hints = {
  damage: 'add --salvage to extract what can still be read',
  'unsafe-entry':
    'add --unsafe skip to leave such entries out, or --unsafe contain for a backup that you trust',
};

const IMAGE_HINTS: Hints = {
  ...HINTS,
  'unsafe-entry':
    'absolute symlinks are normal in an image, so add --unsafe contain to keep them as they are',
};

export async function run(
  job: Job,
  archive: string,
  paths: string[],
  { directory, ...flags }: Flags,
): Promise<ExitStatus | undefined> {
  if (flags.numericOwner === true && flags.preserve !== true) {
    const message =
      'Owners are restored only with --preserve; add it, or leave out --numeric-owner.';
    throw new TarsierError('invalid-argument', message);
  }
  job.cancelOnSignals();
  const hints = flags.image === true ? IMAGE_HINTS : HINTS;
  const destination: Destination =
    directory === undefined
      ? { inside: '.', name: archive === '-' ? 'archive' : folderNameFor(archive) }
      : { into: directory };
  const options = {
    ...job.options,
    ...flags,
    paths: paths.length > 0 ? paths : undefined,
    undoable: true,
    cache: paths.length > 0 ? new IndexCache() : undefined,
  };
  const { folder, entries, error, canRollBack } = await extractArchive(
    job.source(archive, flags),
    destination,
    options,
  ).catch(explain(archive, hints));

  if (error === undefined) {
    // The user needs to hear the name only if it was not their own choice.
    if (directory === undefined) {
      job.say(
        `Extracted ${countOf(entries, 'entry', 'entries')} into ${quoted(path.basename(folder))}.`,
      );
    }
    return undefined;
  }
  job.say(`tarsier: ${explained(error, archive, hints).message}`);
  const written = `What was extracted (${countOf(entries, 'entry', 'entries')}) is still in ${quoted(folder)}.`;
  job.say(canRollBack ? `${written} To remove it, run:` : written);
  if (canRollBack) job.say(`tarsier rollback ${shellWord(folder)}`);
  return EXIT.failed;
}
