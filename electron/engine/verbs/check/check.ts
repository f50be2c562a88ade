import type { ArchiveSource } from '../../../../shared/archive-source.js';
import type { Finding, SampledGroup } from '../../../../shared/finding.js';
import { countOf } from '../../../../shared/format.js';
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
  readonly unverifiedFiles: number;
}

/** Runs the three checks in one pass. It keeps no index, so any number of entries will do. */
export async function checkArchive(
  source: ArchiveSource,
  options: CheckArchiveOptions = {},
): Promise<Report> {
  const tally = new FindingTally();
  let hasFolder = false;
  let unverifiedFiles = 0;
  // What the reader has to say of how the archive ends, the checks say too.
  await withArchive(
    source,
    { ...options, onNotice: undefined, content: 'verified' },
    async (reader) => {
      await checkEntries(reader, allChecks(options), {
        onEntry: (header) => void (hasFolder ||= needsFolder(header)),
        onFinding: (finding) => {
          tally.add(finding);
          return options.onFinding?.(finding);
        },
      });
      unverifiedFiles = reader.ending?.unverifiedFiles ?? 0;
      if (unverifiedFiles === 0) return;
      const message = `The content of ${countOf(unverifiedFiles, 'file')} was not verified: it is encrypted, or compressed in a way that Tarsier does not read.`;
      options.onNotice?.({ kind: 'note', path: '', message });
    },
  );
  return {
    findings: tally.groups,
    unverifiedFiles,
    coverage: 'complete',
    expectedRoot: options.root,
    loneFile: !hasFolder,
  };
}
