import './convert.css';
import { useState, type ReactNode } from 'react';
import {
  COMPRESSIONS,
  isBuiltIn,
  stripArchiveExtensions,
  type Compression,
} from '../../../shared/compression.js';
import { quoted } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { useQuery } from '../../ipc/use-query.js';
import { announce, perform } from '../../state/announcements.js';
import { useCommand } from '../../state/commands.js';
import { summarizeJob } from '../../state/job-summaries.js';
import { runJob } from '../../state/jobs.js';
import { useWindow } from '../../state/window.js';
import { COMPRESSION_OPTIONS } from '../../ui/compression-options.js';
import { Dialog, SubmitOrCancel } from '../../ui/dialog.js';
import { Select } from '../../ui/fields.js';
import { ChangeList } from './change-list.js';

type Choice = Compression | 'none';

/** Answers Convert and Make Portable Copy with their dialog. `name` is the archive's. */
export function Convert({ name, enabled }: { name: string; enabled: boolean }): ReactNode {
  const [kind, setKind] = useState<'plain' | 'portable'>();
  useCommand('convert', () => setKind('plain'), enabled);
  useCommand('makePortable', () => setKind('portable'), enabled);
  if (kind === undefined || !enabled) return null;
  return (
    <ConvertDialog name={name} portable={kind === 'portable'} onClose={() => setKind(undefined)} />
  );
}

interface ConvertDialogProps {
  readonly name: string;
  readonly portable: boolean;
  readonly onClose: () => void;
}

function ConvertDialog({ name, portable, onClose }: ConvertDialogProps): ReactNode {
  const current = useWindow(({ status }) => status?.compression[0] ?? 'none');
  const [choice, setChoice] = useState<Choice>(!portable && current === 'gzip' ? 'zstd' : 'gzip');
  const plan = useQuery('planPortableCopy', portable ? undefined : null);

  const save = async (): Promise<void> => {
    const compression = isBuiltIn(choice) ? choice : undefined;
    const ending = compression === undefined ? '.tar' : COMPRESSIONS[compression].extension;
    const suffix = portable ? '-portable' : choice === current ? '-copy' : '';
    const file = await api.chooseSavePath({
      title: 'Save Copy',
      name: stripArchiveExtensions(name) + suffix + ending,
    });
    if (file === undefined) return;
    onClose();
    announce(undefined);
    const label = portable ? 'Making a portable copy' : 'Converting';
    const saved = await runJob(label, 'convertArchive', {
      output: file.path,
      compression,
      portable,
    });
    const message = `Saved the ${portable ? 'portable ' : ''}copy as ${quoted(saved.name)}.`;
    summarizeJob({ ...saved, title: 'Copy Saved', message });
  };

  return (
    <Dialog
      title={portable ? `Make a Portable Copy of ${quoted(name)}` : `Convert ${quoted(name)}`}
      wide={portable}
      onClose={onClose}
      onSubmit={() => perform(save())}
      actions={
        <SubmitOrCancel
          label="Save Copy…"
          disabled={portable && plan.value === undefined}
          onCancel={onClose}
        />
      }
    >
      <p>
        {portable
          ? 'The copy will unpack the same on Linux, macOS and Windows.'
          : 'The copy will hold exactly the same tar data, in the compression you choose.'}{' '}
        The original stays as it is.
      </p>
      {portable && <ChangeList plan={plan} />}
      <div className="convert-compression">
        <Select
          label="Compression"
          options={COMPRESSION_OPTIONS}
          value={choice}
          onChange={setChoice}
        />
      </div>
    </Dialog>
  );
}
