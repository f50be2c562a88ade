import { type Finding, findingJson } from '../../../shared/finding.js';
import { countOf, formatCount } from '../../../shared/format.js';
import type { FindingGroup } from '../../../shared/finding.js';
import type { ArchiveStatus } from '../../../shared/ipc/browse-calls.js';
import {
  CHECK_NAMES,
  CHECK_TITLES,
  evidenceOf,
  groupsOf,
  verdictOf,
} from '../../../shared/verdict.js';
import { visibleJson, visibleText } from '../../../shared/visible-text.js';
import { Pace } from '../../engine/base/index.js';
import { OutputFile } from '../../engine/io/index.js';
import type { Handler } from '../call.js';
import { askArchive } from '../port.js';

const PAGE = 5000;

type Pages = (group: FindingGroup) => AsyncIterable<readonly Finding[]>;

export const exportReport: Handler<'exportReport'> = async ({ path, format }, context) => {
  const status = await askArchive('archiveStatus', undefined);
  const total = status.findings.reduce((sum, { count }) => sum + count, 0);
  let done = 0;
  const pace = new Pace(context, () => ({ done, total, bytes: 0, entries: done }));

  const pages: Pages = async function* ({ code, severity, count }) {
    for (let start = 0; start < count; start += PAGE) {
      if (pace.due()) await pace.pause();
      const page = await askArchive('findings', { code, severity, start, count: PAGE });
      done += page.length;
      yield page;
    }
  };

  const file = new OutputFile(path, { replace: true });
  try {
    for await (const text of (format === 'json' ? asJson : asText)(status, pages)) {
      await file.write(Buffer.from(text));
    }
    await file.end();
  } finally {
    await file.abort();
  }
};

async function* asText(status: ArchiveStatus, pages: Pages): AsyncIterable<string> {
  const evidence = evidenceOf(status);
  yield `${visibleText(status.name)}: ${countOf(status.entries, 'entry', 'entries')}\n`;
  if (evidence.coverage !== 'complete') {
    yield `This report does not cover the whole archive. ${status.failure?.message ?? ''}\n`;
  }
  for (const check of CHECK_NAMES) {
    yield `\n${CHECK_TITLES[check].toUpperCase()}: ${verdictOf(check, evidence).label}\n`;
    for (const group of groupsOf(check, status.findings)) {
      yield `\n  ${group.title} (${group.severity}, ${group.code}): ${formatCount(group.count)}\n`;
      let advice: string | undefined;
      for await (const page of pages(group)) {
        advice ??= page[0]?.advice;
        yield page.map(textLine).join('');
      }
      if (advice !== undefined) yield `  What to do: ${advice}\n`;
    }
  }
}

function textLine({ path, message }: Finding): string {
  return `    ${visibleText(path === '' ? message : `${path}: ${message}`)}\n`;
}

/**
 * Writes one document, with a finding on each line in the form that `tarsier check --json` prints.
 */
async function* asJson(status: ArchiveStatus, pages: Pages): AsyncIterable<string> {
  const head = {
    version: 1,
    archive: status.name,
    entries: status.entries,
    complete: evidenceOf(status).coverage === 'complete',
    failure: status.failure?.message,
    expectedRoot: status.expectedRoot,
  };
  yield `${visibleJson(head).slice(0, -1)},"findings":[`;
  let separator = '\n';
  for (const group of CHECK_NAMES.flatMap((check) => groupsOf(check, status.findings))) {
    for await (const page of pages(group)) {
      if (page.length === 0) continue;
      yield separator + page.map(findingJson).join(',\n');
      separator = ',\n';
    }
  }
  yield '\n]}\n';
}
