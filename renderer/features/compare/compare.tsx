import './compare.css';
import { ArrowLeftRight, ChevronDown, CircleCheck, GitCompareArrows } from 'lucide-react';
import { useState, type DragEvent, type ReactNode } from 'react';
import { describeRoots, type Difference } from '../../../shared/difference.js';
import { formatCount } from '../../../shared/format.js';
import type { Compared } from '../../../shared/ipc/tool-calls.js';
import type { GivenPath } from '../../../shared/ipc/window-calls.js';
import { LIMITS } from '../../../shared/limits.js';
import { quoted, visibleText } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { useCommand } from '../../state/commands.js';
import { claimDrop } from '../../state/drops.js';
import { useJob, type JobHandle } from '../../state/jobs.js';
import { ResultsPanel } from '../../state/results-panel.js';
import { Banner } from '../../ui/banner.js';
import { Button, IconButton } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { Checkbox } from '../../ui/fields.js';
import { Menu, MenuItem } from '../../ui/menu.js';
import { Differences } from './differences.js';

interface Request {
  readonly other: GivenPath;
  readonly otherFirst: boolean;
  readonly times: boolean;
  readonly owners: boolean;
  readonly modes: boolean;
  readonly xattrs: boolean;
}

const ASPECTS = {
  times: 'Times',
  owners: 'Owners',
  modes: 'Permissions',
  xattrs: 'Attributes',
} as const;

/** Answers the Compare command with its panel. `name` is that of the window's archive. */
export function Compare({ name, enabled }: { name: string; enabled: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const [request, setRequest] = useState<Request>();
  const [differences, setDifferences] = useState<readonly Difference[]>([]);
  const job = useJob('Comparing', 'compare');
  useCommand('compare', () => setOpen(true), enabled);
  if (!isOpen || !enabled) return null;

  const compare = (wanted: Request): void => {
    setRequest(wanted);
    setDifferences([]);
    job.start({ ...wanted, other: wanted.other.path }, (batch) =>
      setDifferences((before) => before.concat(batch)),
    );
  };
  const compareWith = ([other]: readonly GivenPath[]): void => {
    if (other === undefined) return;
    compare({
      other,
      otherFirst: false,
      times: !other.isFolder,
      owners: !other.isFolder,
      modes: true,
      xattrs: !other.isFolder,
    });
  };
  const choose = (kind: 'archive' | 'folder') => (): void =>
    perform(api.choosePaths({ title: 'Compare With', kind }).then(compareWith));
  const onDragOver = (event: DragEvent): void =>
    claimDrop(event, { label: `Compare with ${quoted(name)}`, onDrop: compareWith });
  const close = (): void => {
    job.cancel();
    if (job.outcome?.type !== 'result') setRequest(undefined);
    setOpen(false);
  };

  return (
    <ResultsPanel
      title="Compare"
      controls={
        request && <Controls name={name} request={request} onChange={compare} choose={choose} />
      }
      onClose={close}
    >
      <div className="fill" onDragOver={onDragOver}>
        {request === undefined ? (
          <EmptyState
            icon={GitCompareArrows}
            title={`Compare ${quoted(name)} with…`}
            actions={
              <>
                <Button autoFocus onClick={choose('archive')}>
                  Another Archive…
                </Button>
                <Button onClick={choose('folder')}>A Folder…</Button>
              </>
            }
          >
            Choose one, or drop it here.
          </EmptyState>
        ) : (
          <Comparison job={job} request={request} differences={differences} />
        )}
      </div>
    </ResultsPanel>
  );
}

interface ControlsProps {
  readonly name: string;
  readonly request: Request;
  readonly onChange: (request: Request) => void;
  readonly choose: (kind: 'archive' | 'folder') => () => void;
}

function Controls({ name, request, onChange, choose }: ControlsProps): ReactNode {
  const { other, otherFirst } = request;
  const own = (
    <span key="own" className="truncate">
      {visibleText(name)}
    </span>
  );
  const swap = (
    <IconButton
      key="swap"
      icon={ArrowLeftRight}
      label="Swap the sides"
      onClick={() => onChange({ ...request, otherFirst: !otherFirst })}
    />
  );
  const chosen = (
    <Menu
      key="other"
      trigger={
        <Button variant="quiet" title={visibleText(other.path)}>
          <span className="truncate">{visibleText(other.name + (other.isFolder ? '/' : ''))}</span>
          <ChevronDown size={14} aria-hidden />
        </Button>
      }
    >
      <MenuItem onSelect={choose('archive')}>Another Archive…</MenuItem>
      <MenuItem onSelect={choose('folder')}>A Folder…</MenuItem>
    </Menu>
  );
  return (
    <>
      <div className="compare-sides">{otherFirst ? [chosen, swap, own] : [own, swap, chosen]}</div>
      <div className="compare-aspects" role="group" aria-label="Also compare">
        {(['times', 'owners', 'modes', 'xattrs'] as const).map((aspect) => (
          <Checkbox
            key={aspect}
            label={ASPECTS[aspect]}
            checked={request[aspect]}
            onChange={(counts) => onChange({ ...request, [aspect]: counts })}
          />
        ))}
      </div>
    </>
  );
}

interface ComparisonProps {
  readonly job: JobHandle<'compare'>;
  readonly request: Request;
  readonly differences: readonly Difference[];
}

function Comparison({ job: { outcome }, request, differences }: ComparisonProps): ReactNode {
  if (outcome?.type === 'failure') {
    const { code, message } = outcome.failure;
    if (code !== 'cancelled') return <Banner tone="error">{message}</Banner>;
    return <Banner tone="note">The comparison was stopped.</Banner>;
  }
  const compared = outcome?.value;
  const unread = compared?.notices.first.find(({ kind }) => kind !== 'note');
  return (
    <>
      {unread && <Banner tone="warning">{visibleText(`${unread.path}: ${unread.message}`)}</Banner>}
      {differences.length > 0 ? (
        <Differences
          sides={{ other: request.other.path, otherFirst: request.otherFirst }}
          differences={differences}
          summary={compared ? summaryOf(compared) : 'Comparing…'}
          note={compared && describeRoots(compared.roots)}
        />
      ) : compared ? (
        <EmptyState icon={CircleCheck} title="No differences">
          {describeRoots(compared.roots)}
        </EmptyState>
      ) : (
        <EmptyState icon={GitCompareArrows} title="Comparing…" />
      )}
    </>
  );
}

function summaryOf({ counts }: Compared): string {
  const kinds = Object.entries(counts).filter(([, count]) => count > 0);
  const summary = kinds.map(([change, count]) => `${formatCount(count)} ${change}`).join(' · ');
  const isCut = counts.added + counts.removed + counts.changed > LIMITS.windowResults;
  return isCut ? `${summary} (the first ${formatCount(LIMITS.windowResults)} are listed)` : summary;
}
