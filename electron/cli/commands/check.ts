import { type Finding, findingJson } from '../../../shared/finding.js';
import { formatCount } from '../../../shared/format.js';
import { CHECK_NAMES, groupsOf, verdictOf } from '../../../shared/verdict.js';
import type { Platform } from '../../engine/model/index.js';
import { checkArchive, type Report } from '../../engine/verbs/check/index.js';
import { EXIT, type ExitStatus } from '../exit-status.js';
import { findingLine } from '../finding-line.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';
import { unlessClosedPipe } from '../output.js';

interface Flags {
  readonly json?: boolean;
  readonly root?: string;
  readonly strict?: boolean;
  readonly platform?: Platform;
  readonly encoding?: string;
}

export async function run(job: Job, archive: string, flags: Flags): Promise<ExitStatus> {
  const { json = false, strict = false } = flags;
  // The status is a verdict on the whole archive, however little of the report is read.
  const onFinding = (finding: Finding): Promise<void> =>
    job.out.line(json ? findingJson(finding) : findingLine(finding)).catch(unlessClosedPipe);
  const options = { ...job.options, ...flags, onFinding };
  const report = await checkArchive(job.source(archive, flags), options).catch(explain(archive));
  if (!json) await summarize(job, report).catch(unlessClosedPipe);
  const deservesLook = strict
    ? report.findings.length > 0 || report.unverifiedFiles > 0
    : report.findings.some(({ severity }) => severity !== 'note');
  return deservesLook ? EXIT.look : EXIT.done;
}

async function summarize({ out }: Job, report: Report): Promise<void> {
  if (report.findings.length > 0) await out.line('');
  for (const check of CHECK_NAMES) {
    await out.line(verdictOf(check, report).label);
    for (const { title, count, samples } of groupsOf(check, report.findings)) {
      await out.line(`  ${title}: ${formatCount(count)}. ${samples[0]?.advice ?? ''}`);
    }
  }
}
