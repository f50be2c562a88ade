import './report.css';
import { ChevronDown } from 'lucide-react';
import { Fragment, useEffect, useState, type ComponentProps, type ReactNode } from 'react';
import { archiveStem } from '../../../shared/archive-name.js';
import type { CheckName, FindingGroup } from '../../../shared/finding.js';
import { formatCount } from '../../../shared/format.js';
import type { ArchiveStatus } from '../../../shared/ipc/browse-calls.js';
import {
  CHECK_NAMES,
  CHECK_TITLES,
  evidenceOf,
  groupsOf,
  verdictOf,
  type Coverage,
} from '../../../shared/verdict.js';
import { quoted } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { announceSaved, perform } from '../../state/announcements.js';
import { CommandButton } from '../../state/command-controls.js';
import { useCommand } from '../../state/commands.js';
import { runJob } from '../../state/jobs.js';
import { groupKey, hideReport, showReport, useReport } from '../../state/report.js';
import { ResultsPanel } from '../../state/results-panel.js';
import { Button } from '../../ui/button.js';
import { TextField } from '../../ui/fields.js';
import { Menu, MenuItem } from '../../ui/menu.js';
import { ToneIcon } from '../../ui/tone-icon.js';
import { useSettled } from '../../ui/use-settled.js';
import { VerdictIcon } from '../../ui/verdicts.js';
import { FindingList } from './finding-list.js';

const PASSED: Readonly<Record<CheckName, string>> = {
  security: 'No entry would land outside the folder that you extract into, or point outside it.',
  tarbomb: 'Extracting this archive will not scatter files among others.',
  portability: 'It should unpack the same on Linux, macOS and Windows.',
};

const UNFINISHED: Readonly<Record<Exclude<Coverage, 'complete'>, string>> = {
  running: 'Nothing has been found so far. The archive is still being read.',
  partial: 'Nothing was found in what was read, but that is not the whole archive as it is now.',
};

/** Shows every finding, by check and by kind. */
export function Report({ status }: { status: ArchiveStatus }): ReactNode {
  const view = useReport((report) => report.view);
  useEffect(() => hideReport, []);
  useCommand('report', () => {
    const withFindings = CHECK_NAMES.find((check) => groupsOf(check, status.findings).length > 0);
    if (view === undefined) showReport(withFindings ?? 'security');
    else hideReport();
  });
  if (view === undefined) return null;

  const groups = groupsOf(view.check, status.findings);
  const group = groups.find((group) => groupKey(group) === view.group) ?? groups[0];
  const { coverage } = evidenceOf(status);
  return (
    <ResultsPanel title="Report" controls={<ReportControls status={status} />} onClose={hideReport}>
      <div className="report">
        <Kinds status={status} current={group ? groupKey(group) : view.check} />
        {group ? (
          <FindingList key={groupKey(group)} group={group} />
        ) : (
          <p className="report-nothing muted">
            {coverage === 'complete' ? PASSED[view.check] : UNFINISHED[coverage]}
          </p>
        )}
      </div>
    </ResultsPanel>
  );
}

/** `current` is a group's key, or the name of a check that has no groups. */
function Kinds({ status, current }: { status: ArchiveStatus; current: string }): ReactNode {
  const evidence = evidenceOf(status);
  const clean = CHECK_NAMES.filter((check) => groupsOf(check, status.findings).length === 0);
  const choosing = (check: CheckName, group?: FindingGroup): ComponentProps<'button'> => {
    const isCurrent = (group ? groupKey(group) : check) === current;
    return {
      type: 'button',
      className: 'report-kind',
      'aria-current': isCurrent,
      ref: isCurrent ? scrollIntoView : undefined,
      onClick: () => showReport(check, group),
    };
  };
  return (
    <nav className="report-kinds" aria-label="Kinds of finding">
      {CHECK_NAMES.filter((check) => !clean.includes(check)).map((check) => (
        <Fragment key={check}>
          <h3>{CHECK_TITLES[check]}</h3>
          {groupsOf(check, status.findings).map((group) => (
            <button key={groupKey(group)} {...choosing(check, group)}>
              <ToneIcon tone={group.severity} label={group.severity} />
              {group.title}
              <span className="report-count muted">{formatCount(group.count)}</span>
            </button>
          ))}
        </Fragment>
      ))}
      {clean.length > 0 && <h3>Nothing found{evidence.coverage !== 'complete' && ' so far'}</h3>}
      {clean.map((check) => (
        <button key={check} {...choosing(check)}>
          <VerdictIcon tone={verdictOf(check, evidence).tone} />
          {CHECK_TITLES[check]}
        </button>
      ))}
    </nav>
  );
}

function scrollIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

function ReportControls({ status }: { status: ArchiveStatus }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const root = useSettled(typed)?.trim();
  useEffect(() => {
    if (root !== undefined) perform(api.setExpectedRoot({ root: root || undefined }));
  }, [root]);

  const isFixable = status.findings.some(({ code }) => code !== 'non-ascii-name');
  return (
    <div className="report-controls">
      <TextField
        label="Expected top-level folder"
        hideLabel
        placeholder="Expected top-level folder"
        value={typed ?? status.expectedRoot ?? ''}
        onChange={setTyped}
      />
      {isFixable && <CommandButton command="makePortable" />}
      <Menu
        trigger={
          <Button disabled={status.phase === 'scanning'}>
            Export
            <ChevronDown size={14} aria-hidden />
          </Button>
        }
      >
        {(['text', 'json'] as const).map((format) => (
          <MenuItem key={format} onSelect={() => perform(exportReport(status.name, format))}>
            {format === 'text' ? 'As Text…' : 'As JSON…'}
          </MenuItem>
        ))}
      </Menu>
    </div>
  );
}

async function exportReport(archiveName: string, format: 'text' | 'json'): Promise<void> {
  const extension = format === 'text' ? '.txt' : '.json';
  const name = `${archiveStem(archiveName)}-report${extension}`;
  const file = await api.chooseSavePath({ title: 'Export Report', name, extension });
  if (file === undefined) return;
  await runJob('Exporting', 'exportReport', { path: file.path, format });
  announceSaved(`Saved the report as ${quoted(file.name)}.`, file.path);
}
