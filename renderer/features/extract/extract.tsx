import './extract.css';
import { Folder } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { countOf, formatSize } from '../../../shared/format.js';
import type { ArchiveStatus, Selection } from '../../../shared/ipc/browse-calls.js';
import type { Landing } from '../../../shared/ipc/extract-calls.js';
import { quoted, visibleText } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { useQuery } from '../../ipc/use-query.js';
import { perform } from '../../state/announcements.js';
import { useCommand } from '../../state/commands.js';
import { hasUnsaved, useEdits } from '../../state/edits.js';
import { showReport } from '../../state/report.js';
import { useTree } from '../../state/tree.js';
import { Banner } from '../../ui/banner.js';
import { Button } from '../../ui/button.js';
import { Dialog, SubmitOrCancel } from '../../ui/dialog.js';
import { Checkbox, RadioGroup, type Option } from '../../ui/fields.js';
import { fractionOf, ProgressBar } from '../../ui/progress-bar.js';
import { runExtraction } from './run-extraction.js';

type Scope = 'all' | 'selection';

const SCOPES: readonly Option<Scope>[] = [
  { value: 'all', label: 'Everything' },
  { value: 'selection', label: 'Only the selection' },
];

const UNSAFE_CHOICES: readonly Option<'skip' | 'contain'>[] = [
  { value: 'skip', label: 'Leave them out' },
  {
    value: 'contain',
    label: 'Keep what can stay inside the folder',
    hint: 'For backups: absolute paths go inside it, and links keep pointing outside.',
  },
];

/** Answers the Extract commands with their dialog. */
export function Extract({ status }: { status: ArchiveStatus }): ReactNode {
  const [scope, setScope] = useState<Scope>();
  const selection = useTree((browser) => browser.selection);
  const isCurrent = !useEdits(hasUnsaved) && !status.changedOnDisk;
  const open = (scope: Scope) => (): void => {
    setScope(scope);
  };
  useCommand('extract', open('all'), isCurrent);
  useCommand('extractSelection', open('selection'), isCurrent && selection !== undefined);
  if (scope === undefined || !isCurrent) return null;
  return <ExtractDialog status={status} selected={selection} scope={scope} onScope={setScope} />;
}

interface ExtractDialogProps {
  readonly status: ArchiveStatus;
  readonly selected: Selection | undefined;
  readonly scope: Scope;
  /** Passing undefined closes the dialog. */
  readonly onScope: (scope: Scope | undefined) => void;
}

function ExtractDialog({ status, selected, scope, onScope }: ExtractDialogProps): ReactNode {
  const [folder, setFolder] = useState<string>();
  const [choices, setChoices] = useState(0);
  const [unsafe, setUnsafe] = useState<'skip' | 'contain'>('skip');
  const [copyLinks, setCopyLinks] = useState(false);
  const selection = scope === 'selection' ? selected : undefined;
  const isScanning = status.phase === 'scanning';
  const summary = useQuery('summarizeSelection', { selection }, status.phase);
  const landing = useQuery('planExtraction', { folder, selection }, `${status.phase} ${choices}`);
  const contents = isScanning ? undefined : summary.value;
  const failure = landing.failure ?? summary.failure;
  const isReady = !isScanning && !summary.loading && !failure;

  const close = (): void => {
    onScope(undefined);
  };
  const choose = async (): Promise<void> => {
    const [chosen] = await api.choosePaths({ title: 'Extract Into', kind: 'folder' });
    if (chosen) setFolder(chosen.path);
    setChoices(choices + 1);
  };
  const start = (): void => {
    close();
    // Taken out of its place, a selected link can come to point outside; that must not end the job.
    const isExpected = selection !== undefined || contents?.unsafe !== 0;
    const links = copyLinks ? 'copy' : 'keep';
    perform(runExtraction({ folder, selection, unsafe: isExpected ? unsafe : 'stop', links }));
  };

  return (
    <Dialog
      title={`Extract ${quoted(status.name)}`}
      onClose={close}
      onSubmit={start}
      actions={<SubmitOrCancel label="Extract" disabled={!isReady} onCancel={close} />}
    >
      {selected && (
        <div className="extract-scope">
          <RadioGroup label="What" options={SCOPES} value={scope} onChange={onScope} />
        </div>
      )}
      <div className="field">
        <span className="field-label">Into</span>
        <div className="row">
          <output className="extract-destination row selectable" aria-label="Destination">
            <Folder size={16} className="muted" aria-hidden />
            {visibleText(landing.value?.path ?? folder ?? '')}
          </output>
          <Button onClick={() => perform(choose())}>Choose…</Button>
        </div>
        <span className="hint">{landing.value && explain(landing.value, folder)}</span>
      </div>

      {isScanning ? (
        <div className="row muted">
          <ProgressBar label="Checking the archive" fraction={fractionOf(status.progress)} />
          Checking the archive before anything is written…
        </div>
      ) : (
        <FreeSpace contents={contents} freeBytes={landing.value?.freeBytes} />
      )}
      {failure && <Banner tone="error">{failure.message}</Banner>}
      {status.failure && selection === undefined && (
        <Banner tone="warning">
          Only part of this archive can be read. Extraction will stop there, and you can then keep
          the files or roll back.
        </Banner>
      )}
      {contents !== undefined && contents.unsafe > 0 && (
        <>
          <Banner
            tone="error"
            actions={
              <Button
                onClick={() => {
                  close();
                  showReport('security');
                }}
              >
                Show Report
              </Button>
            }
          >
            {countOf(contents.unsafe, 'entry is', 'entries are')} unsafe. Nothing will be written
            outside the folder.
          </Banner>
          <RadioGroup
            label="Unsafe entries"
            options={UNSAFE_CHOICES}
            value={unsafe}
            onChange={setUnsafe}
          />
        </>
      )}
      {contents !== undefined && contents.links > 0 && (
        <Checkbox
          label={`Replace ${countOf(contents.links, 'link with a copy', 'links with copies')}`}
          hint="For disks and programs that do not understand links."
          checked={copyLinks}
          onChange={setCopyLinks}
        />
      )}
    </Dialog>
  );
}

function explain({ isOccupied }: Landing, chosen: string | undefined): string {
  if (chosen === undefined) return 'A new folder beside the archive.';
  return isOccupied
    ? 'The folder you chose has files in it, so these go in a new folder inside it.'
    : 'The folder you chose is empty, so the files go straight into it.';
}

interface FreeSpaceProps {
  readonly contents: { readonly entries: number; readonly contentBytes: number } | undefined;
  readonly freeBytes: number | undefined;
}

/** A shortfall only warns: sparse files and compressing file systems take less than they hold. */
function FreeSpace({ contents, freeBytes }: FreeSpaceProps): ReactNode {
  if (contents === undefined) return <p>&nbsp;</p>;
  const size = formatSize(contents.contentBytes);
  if (freeBytes !== undefined && contents.contentBytes > freeBytes) {
    return (
      <Banner tone="warning">
        This needs up to {size}, and only {formatSize(freeBytes)} is free there.
      </Banner>
    );
  }
  return (
    <p>
      {countOf(contents.entries, 'entry', 'entries')}, {size}
      {freeBytes !== undefined && <span className="muted"> · {formatSize(freeBytes)} free</span>}
    </p>
  );
}
