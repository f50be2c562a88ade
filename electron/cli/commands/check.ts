import { type Finding, findingJson } from '../../../shared/finding.js';
import { formatCount } from '../../../shared/format.js';
import { CHECK_NAMES, groupsOf, verdictOf } from '../../../shared/verdict.js';
import { allChecks } from '../../engine/checks/index.js';
import { normalised, type Platform } from '../../engine/model/index.js';
import { withArchive } from '../../engine/read/index.js';
import { EXIT, type ExitStatus } from '../exit-status.js';
import { findingLine, FindingTally } from '../finding-lines.js';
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
  const { json = false, strict = false, encoding } = flags;
  const checks = allChecks(flags);
  const tally = new FindingTally();
  const print = async (findings: readonly Finding[]): Promise<void> => {
    for (const finding of findings) {
      tally.add(finding);
      // The status is a verdict on the whole archive, however little of the report is read.
      await job.out
        .line(json ? findingJson(finding) : findingLine(finding))
        .catch(unlessClosedPipe);
    }
  };

  // What the reader has to say of entries after the end marker, the security check says too.
  const options = { ...job.options, onNotice: undefined, encoding };
  let hasFolder = false;
  await withArchive(job.input(archive), options, async (reader) => {
    try {
      for (let header; (header = await reader.next()) !== undefined;) {
        hasFolder ||= header.type === 'directory' || normalised(header.path).includes('/');
        const findings = checks.inspect(header, header.index);
        if (findings.length > 0) await print(findings);
      }
    } finally {
      await print(checks.finish(reader.ending));
    }
  }).catch(explain(archive));

  if (!json)
    await summarize(job, tally, { expectedRoot: flags.root, loneFile: !hasFolder }).catch(
      unlessClosedPipe,
    );
  const deservesLook = tally.groups.some(({ severity }) => strict || severity !== 'note');
  return deservesLook ? EXIT.look : EXIT.done;
}

async function summarize(
  { out }: Job,
  { groups }: FindingTally,
  layout: { expectedRoot: string | undefined; loneFile: boolean },
): Promise<void> {
  if (groups.length > 0) await out.line('');
  for (const check of CHECK_NAMES) {
    const { label } = verdictOf(check, { ...layout, findings: groups, coverage: 'complete' });
    await out.line(label);
    for (const { title, count, advice = '' } of groupsOf(check, groups)) {
      await out.line(`  ${title}: ${formatCount(count)}. ${advice}`);
    }
  }
}
