import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { countOf } from '../../../shared/format.js';
import type { ArchiveStatus, Selection } from '../../../shared/ipc/browse-calls.js';
import { quoted } from '../../../shared/visible-text.js';
import { useQuery } from '../../ipc/use-query.js';
import { perform } from '../../state/announcements.js';
import { chooseLocation, rememberLocation } from '../../state/locations.js';
import { showReport } from '../../state/report.js';
import { Banner } from '../../ui/banner.js';
import { Dialog, SubmitOrCancel } from '../../ui/dialog.js';
import { Checkbox, RadioGroup, type Option } from '../../ui/fields.js';
import { fractionOf, ProgressBar } from '../../ui/progress-bar.js';
import { useSettled } from '../../ui/use-settled.js';
import { FreeSpace } from './free-space.js';
import { LandingFields } from './landing-fields.js';
import { LocationList } from './location-list.js';
import { PreserveChoice } from './preserve-choice.js';
import { runExtraction } from './run-extraction.js';
import { UnsafeChoice, type UnsafeAnswer } from './unsafe-choice.js';

export const CHOOSER_TITLE = 'Extract To';

type Scope = 'all' | 'selection';

const SCOPES: readonly Option<Scope>[] = [
  { value: 'selection', label: 'Only the selection' },
  { value: 'all', label: 'Everything' },
];

interface ExtractDialogProps {
  readonly status: ArchiveStatus;
  readonly selected: Selection | undefined;
  /** The user chose this folder before the dialog opened. */
  readonly firstFolder: string | undefined;
  readonly onClose: () => void;
}

export function ExtractDialog(props: ExtractDialogProps): ReactNode {
  const { status, selected, firstFolder, onClose } = props;
  const [scope, setScope] = useState<Scope>('selection');
  const [folder, setFolder] = useState(firstFolder);
  // A folder that is chosen again may have been emptied or filled meanwhile, so choices are
  // counted.
  const [chosen, setChosen] = useState({ folder: firstFolder, count: 0 });
  const [name, setName] = useState<string>();
  const isImage = status.stack?.view.image === true;
  const [answer, setAnswer] = useState<UnsafeAnswer>(isImage ? 'contain' : 'skip');
  const [copyLinks, setCopyLinks] = useState(false);
  const [preserve, setPreserve] = useState(false);
  const [isSubmitted, setIsSubmitted] = useState(false);
  const nameField = useRef<HTMLInputElement>(null);

  const selection = scope === 'selection' ? selected : undefined;
  const isScanning = status.phase === 'scanning';
  const summary = useQuery('summarizeSelection', { selection }, status.phase);
  const contents = isScanning ? undefined : summary.value;
  // Taken out of its place, a selected link can come to point outside; that must not end the job.
  const hasErrors = status.findings.some(({ severity }) => severity === 'error');
  const unsafe = selection === undefined && !hasErrors ? 'stop' : answer;
  const settledName = useSettled(name);
  const links = copyLinks ? 'copy' : 'keep';
  const target = { folder, name: settledName?.trim(), selection, unsafe: answer, links } as const;
  const landing = useQuery('planExtraction', target, `${status.phase} ${chosen.count}`);
  const isPlanned = !landing.loading && name === settledName;
  const failure = (isPlanned ? landing.failure : undefined) ?? summary.failure;
  const { renames = 0, preserving } = landing.value ?? {};

  // Enter may come before the plan for what was just typed or chosen, and then waits for it.
  if (isSubmitted && failure) setIsSubmitted(false);
  const start = useEffectEvent(() => {
    onClose();
    rememberLocation(folder);
    const shown = landing.value?.path;
    perform(
      runExtraction({ ...target, unsafe, preserve: preserve && preserving !== undefined, shown }),
    );
  });
  const isDue = isSubmitted && isPlanned && !failure;
  useEffect(() => {
    if (isDue) start();
  }, [isDue]);

  const choose = async (): Promise<void> => {
    const picked = await chooseLocation(CHOOSER_TITLE);
    setChosen({ folder: picked ?? chosen.folder, count: chosen.count + 1 });
    if (picked === undefined) return;
    setFolder(picked);
    nameField.current?.focus();
  };

  return (
    <Dialog
      title={`Extract ${quoted(status.name)}`}
      onClose={onClose}
      onSubmit={() => setIsSubmitted(true)}
      actions={
        <SubmitOrCancel
          label="Extract"
          disabled={isScanning || summary.loading || failure !== undefined}
          onCancel={onClose}
        />
      }
    >
      {contents !== undefined && contents.unsafe > 0 && (
        <UnsafeChoice
          count={contents.unsafe}
          isImage={isImage}
          value={answer}
          onChange={setAnswer}
          onShowReport={() => {
            onClose();
            showReport('security');
          }}
        />
      )}
      {status.failure && selection === undefined && (
        <Banner tone="warning">
          Only part of this archive can be read. Extraction will stop there, and you can then keep
          the files or roll back.
        </Banner>
      )}
      {selected && (
        <div className="extract-scope">
          <RadioGroup label="What" options={SCOPES} value={scope} onChange={setScope} />
        </div>
      )}
      <LocationList
        value={folder}
        chosen={chosen.folder}
        onChange={setFolder}
        onChoose={() => perform(choose())}
      />
      <LandingFields ref={nameField} landing={landing.value} name={name} onName={setName} />
      {failure && <Banner tone="error">{failure.message}</Banner>}
      {renames > 0 && !failure && (
        <Banner tone="warning">
          This disk cannot keep {renames === 1 ? 'one name' : `up to ${countOf(renames, 'name')}`}.
          The nearest that it allows will be used, and listed afterwards.
        </Banner>
      )}
      {contents !== undefined && contents.links > 0 && (
        <Checkbox
          label={`Replace ${countOf(contents.links, 'link with a copy', 'links with copies')}`}
          hint="For disks and programs that do not understand links."
          checked={copyLinks}
          onChange={setCopyLinks}
        />
      )}
      {preserving && (
        <PreserveChoice
          outlook={preserving}
          isSelection={selection !== undefined}
          checked={preserve}
          onChange={setPreserve}
        />
      )}
      {isScanning ? (
        <div className="row muted">
          <ProgressBar label="Checking the archive" fraction={fractionOf(status.progress)} />
          Checking the archive before anything is written…
        </div>
      ) : (
        <FreeSpace contents={contents} freeBytes={landing.value?.freeBytes} />
      )}
    </Dialog>
  );
}
