import './convert.css';
import { useState, type ReactNode } from 'react';
import { archiveStem } from '../../../shared/archive-name.js';
import type { NameTaken } from '../../../shared/ipc/create-calls.js';
import type { Payload } from '../../../shared/ipc/map.js';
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
import {
  FormatField,
  inParts,
  LevelField,
  levelFor,
  SplitField,
  type ChosenLevel,
} from '../../ui/format-fields.js';
import { ReplaceQuestion } from '../../ui/replace-question.js';
import { ChangeList } from './change-list.js';

type Request = Payload<'convertArchive'>;

/** Answers Convert and Make Portable Copy with their dialog. `name` is the archive's. */
export function Convert({ name, enabled }: { name: string; enabled: boolean }): ReactNode {
  const [kind, setKind] = useState<'plain' | 'portable'>();
  useCommand('convert', () => setKind('plain'), enabled);
  useCommand('makePortable', () => setKind('portable'), enabled);
  const [question, setQuestion] = useState<{ request: Request; taken: NameTaken }>();
  const save = (request: Request): void => {
    setQuestion(undefined);
    perform(saveCopy(request).then((taken) => taken && setQuestion({ request, taken })));
  };

  if (question !== undefined) {
    const { request, taken } = question;
    return (
      <ReplaceQuestion
        taken={taken}
        onReplace={() => save({ ...request, replace: true })}
        onKeepBoth={() => save({ ...request, output: taken.freePath })}
        onCancel={() => setQuestion(undefined)}
      />
    );
  }
  if (kind === undefined || !enabled) return null;
  return (
    <ConvertDialog
      name={name}
      portable={kind === 'portable'}
      onSave={save}
      onClose={() => setKind(undefined)}
    />
  );
}

/** Writes the copy, unless parts of its name are in the way. */
async function saveCopy(request: Request): Promise<NameTaken | undefined> {
  const { portable, split } = request;
  announce(undefined);
  const saved = await runJob(
    portable ? 'Making a portable copy' : 'Converting',
    'convertArchive',
    request,
  );
  if (saved.type === 'taken') return saved;
  const message = `Saved the ${portable ? 'portable ' : ''}copy as ${quoted(saved.name)}${inParts(split, saved.parts)}.`;
  summarizeJob({ ...saved, title: 'Copy Saved', message, canOpen: true });
  return undefined;
}

interface ConvertDialogProps {
  readonly name: string;
  readonly portable: boolean;
  readonly onSave: (request: Request) => void;
  readonly onClose: () => void;
}

function ConvertDialog({ name, portable, onSave, onClose }: ConvertDialogProps): ReactNode {
  const current = useWindow(({ status }) => status?.compression[0] ?? 'none');
  const [format, setFormat] = useState<OutputFormat>(
    !portable && current === 'gzip' ? 'zstd' : 'gzip',
  );
  const [level, setLevel] = useState<ChosenLevel>();
  const [split, setSplit] = useState<number>();
  const isTar = useWindow(({ status }) => status?.format === 'tar');
  const hasPlan = portable || format === 'zip';
  const plan = useQuery(portable ? 'planPortableCopy' : 'planZipCopy', hasPlan ? undefined : null);

  const save = async (): Promise<void> => {
    const extension = extensionOf(format);
    const suffix = portable
      ? '-portable'
      : name.toLowerCase().endsWith(extension) || (isTar && format === current)
        ? '-copy'
        : '';
    const file = await api.chooseSavePath({
      title: 'Save Copy',
      name: archiveStem(name) + suffix + extension,
      extension,
    });
    if (file === undefined) return;
    onClose();
    onSave({ output: file.path, level: levelFor(formatOfName(file.name), level), split, portable });
  };

  return (
    <Dialog
      title={portable ? `Make a Portable Copy of ${quoted(name)}` : `Convert ${quoted(name)}`}
      wide={hasPlan}
      onClose={onClose}
      onSubmit={() => perform(save())}
      actions={
        <SubmitOrCancel
          label="Save Copy…"
          disabled={hasPlan && plan.value === undefined}
          onCancel={onClose}
        />
      }
    >
      <p>{promiseOf(portable, isTar, format)} The original stays as it is.</p>
      {hasPlan && <ChangeList plan={plan} />}
      <div className="convert-compression">
        <FormatField value={format} onChange={setFormat} />
        <LevelField format={format} value={level} onChange={setLevel} />
        <SplitField value={split} onChange={setSplit} />
      </div>
    </Dialog>
  );
}

function promiseOf(portable: boolean, isTar: boolean, format: OutputFormat): string {
  if (portable) {
    const links = format === 'zip' ? ' In a zip, each hard link becomes a copy of its file.' : '';
    return `The copy will unpack the same on Linux, macOS and Windows.${links}`;
  }
  if (format === 'zip')
    return 'The copy will have the same entries, as far as a zip can hold them.';
  return isTar
    ? 'The copy will hold exactly the same tar data, in the compression you choose.'
    : 'The copy will be one ordinary tarball of the tree that is shown.';
}
