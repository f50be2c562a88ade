import { passedOverText } from '../../../shared/search-wording.js';
import { visibleLine, visibleText } from '../../../shared/visible-text.js';
import { toText } from '../../engine/base/index.js';
import { type FileMatches, type Onward, searchArchive } from '../../engine/verbs/search/index.js';
import { EXIT, type ExitStatus } from '../exit-status.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';

interface Flags {
  readonly ignoreCase?: boolean;
  readonly fixedStrings?: boolean;
  readonly filesWithMatches?: boolean;
  readonly nested?: boolean;
  readonly exclude?: string[];
  readonly encoding?: string;
}

export async function run(
  job: Job,
  pattern: string,
  archive: string,
  paths: string[],
  flags: Flags,
): Promise<ExitStatus | undefined> {
  const { ignoreCase, fixedStrings: fixed, filesWithMatches: namesOnly = false } = flags;
  let status: ExitStatus | undefined = EXIT.look;
  const onMatches = async ({ path, lines }: FileMatches): Promise<Onward> => {
    status = undefined;
    const name = visibleText(toText(path));
    if (namesOnly) await job.out.line(name);
    else if (lines === undefined) await job.out.line(`Binary file ${name} matches`);
    else
      await job.out.line(
        lines.map(({ line, text }) => `${name}:${line}:${visibleLine(text)}`).join('\n'),
      );
    if (process.stdout.isTTY) await job.out.flush();
    return namesOnly ? 'next-file' : 'go-on';
  };
  const options = {
    ...job.options,
    paths: paths.length > 0 ? paths : undefined,
    exclude: flags.exclude,
    nested: flags.nested,
    onMatches,
  };
  const { passedOver } = await searchArchive(
    job.source(archive, flags),
    { pattern, fixed, ignoreCase },
    options,
  ).catch(explain(archive));
  if (passedOver > 0)
    job.say(`note: ${passedOverText(passedOver)} Add --nested to search there too.`);
  return status;
}
