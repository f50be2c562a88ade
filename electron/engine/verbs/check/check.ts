import type { ArchiveSource } from '../../../../shared/archive-source.js';
import type { Finding } from '../../../../shared/finding.js';
import type { SampledGroup } from '../../../../shared/ipc/create-calls.js';
import type { Evidence } from '../../../../shared/verdict.js';
import type { JobOptions } from '../../base/job.js';
import { allChecks, checkEntries, type CheckOptions } from '../../checks/all-checks.js';
import { FindingTally } from '../../checks/tally.js';
import { needsFolder } from '../../model/header.js';
import { withArchive } from '../../read/archive-reader.js';

export interface CheckArchiveOptions extends JobOptions, CheckOptions {
  readonly onFinding?: ((finding: Finding) => Promise<void> | undefined) | undefined;
}

export interface Report extends Evidence {
  readonly findings: readonly SampledGroup[];
}

/** Runs the three checks in one pass. It keeps no index, so any number of entries will do. */
export async function checkArchive(
  source: ArchiveSource,
  options: CheckArchiveOptions = {},
): Promise<Report> {
  const tally = new FindingTally();
  let hasFolder = false;
  // What the reader has to say of entries after the end marker, the security check says too.
  await withArchive(source, { ...options, onNotice: undefined }, (reader) =>
    checkEntries(reader, allChecks(options), {
      onEntry: (header) => void (hasFolder ||= needsFolder(header)),
      onFinding: (finding) => {
        tally.add(finding);
        return options.onFinding?.(finding);
      },
    }),
  );
  return {
    findings: tally.groups,
    coverage: 'complete',
    expectedRoot: options.root,
    loneFile: !hasFolder,
  };
}
