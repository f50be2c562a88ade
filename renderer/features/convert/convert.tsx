import './convert.css';
import { useState, type ReactNode } from 'react';
import { archiveStem } from '../../../shared/archive-name.js';
import { extensionOf, formatOfName, type OutputFormat } from '../../../shared/output-name.js';
import { quoted } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { useQuery } from '../../ipc/use-query.js';
import { announce, perform } from '../../state/announcements.js';
import { useCommand } from '../../state/commands.js';
import { summarizeJob } from '../../state/job-summaries.js';
import { runJob } from '../../state/jobs.js';
import { useWindow } from '../../state/window.js';
import { Dialog, SubmitOrCancel } from '../../ui/dialog.js';
import { FormatField, LevelField, levelFor, type ChosenLevel } from '../../ui/format-fields.js';
import { ChangeList } from './change-list.js';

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
  const isStack = useWindow(({ status }) => (status?.stack?.layers.length ?? 0) > 0);
  const [format, setFormat] = useState<OutputFormat>(
    !portable && current === 'gzip' ? 'zstd' : 'gzip',
  );
  const [level, setLevel] = useState<ChosenLevel>();
  const plan = useQuery('planPortableCopy', portable ? undefined : null);

  const save = async (): Promise<void> => {
    const extension = extensionOf(format);
    const suffix = portable ? '-portable' : format === current ? '-copy' : '';
    const file = await api.chooseSavePath({
      title: 'Save Copy',
      name: archiveStem(name) + suffix + extension,
      extension,
    });
    if (file === undefined) return;
    onClose();
    announce(undefined);
    const label = portable ? 'Making a portable copy' : 'Converting';
    const saved = await runJob(label, 'convertArchive', {
      output: file.path,
      level: levelFor(formatOfName(file.name), level),
      portable,
    });
    const message = `Saved the ${portable ? 'portable ' : ''}copy as ${quoted(saved.name)}.`;
    summarizeJob({ ...saved, title: 'Copy Saved', message, canOpen: true });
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
          : isStack
            ? 'The copy will be one ordinary archive of the tree that is shown.'
            : 'The copy will hold exactly the same tar data, in the compression you choose.'}{' '}
        The original stays as it is.
      </p>
      {portable && <ChangeList plan={plan} />}
      <div className="convert-compression">
        <FormatField value={format} onChange={setFormat} />
        <LevelField format={format} value={level} onChange={setLevel} />
      </div>
    </Dialog>
  );
}
