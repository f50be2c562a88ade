import './convert.css';
import { useState, type ReactNode } from 'react';
import {
  COMPRESSIONS,
  isBuiltIn,
  stripArchiveExtensions,
  type Compression,
} from '../../shared/compression.js';
import { quoted } from '../../shared/visible-text.js';
import { COMPRESSION_OPTIONS } from '../create/create-options.js';
import { announce, perform } from '../frame/announcements.js';
import { useCommand } from '../frame/commands.js';
import { runJob } from '../frame/jobs.js';
import { summarize } from '../frame/summary.js';
import { useWindow } from '../frame/window-store.js';
import { api, CallError } from '../ipc/api.js';
import { useQuery } from '../ipc/use-query.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';
import { ChangeList } from './change-list.js';

type Choice = Compression | 'none';

/** The Convert and Make Portable Copy commands, and their dialog. `name` is the archive's. */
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
    const remark = portable ? '-portable' : choice === current ? '-copy' : '';
    const file = await api.chooseSavePath({
      title: 'Save Copy',
      name: stripArchiveExtensions(name) + remark + ending,
    });
    if (file === undefined) return;
    onClose();
    announce(undefined);
    const label = portable ? 'Making a portable copy' : 'Converting';
    const outcome = await runJob(label, 'convertArchive', {
      output: file.path,
      compression,
      portable,
    });
    if (outcome.type === 'failure') throw new CallError(outcome.failure);
    const message = `Saved the ${portable ? 'portable ' : ''}copy as ${quoted(outcome.value.name)}.`;
    summarize({ ...outcome.value, title: 'Copy Saved', message });
  };

  return (
    <Dialog
      title={portable ? `Make a Portable Copy of ${quoted(name)}` : `Convert ${quoted(name)}`}
      wide={portable}
      onClose={onClose}
      onSubmit={() => perform(save())}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={portable && plan.value === undefined}>
            Save Copy…
          </Button>
        </>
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
