import { visibleLine, visibleText } from '../../../shared/visible-text.js';
import { type FileMatches, searchArchive } from '../../engine/archive/search/search.js';
import { toText } from '../../engine/tar/name.js';
import { EXIT, type ExitStatus } from '../exit-status.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';

interface Flags {
  readonly ignoreCase?: boolean;
  readonly fixedStrings?: boolean;
  readonly filesWithMatches?: boolean;
}

export async function run(
  job: Job,
  pattern: string,
  archive: string,
  flags: Flags,
): Promise<ExitStatus> {
  const { ignoreCase, fixedStrings: fixed, filesWithMatches: firstOnly = false } = flags;
  let status: ExitStatus = EXIT.look;
  const onMatches = async ({ path, lines }: FileMatches): Promise<void> => {
    status = EXIT.done;
    const name = visibleText(toText(path));
    if (firstOnly) await job.out.line(name);
    else if (lines === undefined) await job.out.line(`Binary file ${name} matches`);
    else
      await job.out.line(
        lines.map(({ line, text }) => `${name}:${line}:${visibleLine(text)}`).join('\n'),
      );
    if (process.stdout.isTTY) await job.out.flush();
  };
  const options = { ...job.options, firstOnly, onMatches };
  await searchArchive(job.input(archive), { pattern, fixed, ignoreCase }, options).catch(
    explain(archive),
  );
  return status;
}
