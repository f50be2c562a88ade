import type { Command } from 'commander';
import type { Edit } from '../../../shared/edit.js';
import { quoted } from '../../../shared/visible-text.js';
import { fromText, TarsierError, toText } from '../../engine/base/index.js';
import { joined, lastName, normalised } from '../../engine/model/index.js';
import { editArchive } from '../../engine/verbs/edit/index.js';
import { itemUnder } from '../../engine/write/index.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';
import { type PlacedValue, placedValues } from '../placed-paths.js';

interface Flags {
  readonly encoding?: string;
}

export async function run(
  job: Job,
  archive: string,
  { encoding }: Flags,
  command: Command,
): Promise<undefined> {
  const source = archive === '-' ? undefined : job.source(archive, { encoding });
  if (source === undefined || !('files' in source))
    throw mistake('Standard input cannot be edited, nor can a pipe; name a file.');
  const changes = placedValues(command, ['add', 'remove', 'rename']).filter(
    ({ option }) => option !== undefined,
  );
  if (changes.length === 0)
    throw mistake('There is nothing to change; give --add, --remove or --rename.');
  job.cancelOnSignals();
  const edits = changes.map(editFor);
  await editArchive(source, edits, job.options).catch(
    explain(archive, { damage: 'a damaged archive is left as it is' }),
  );
}

function editFor({ option, value, base }: PlacedValue): Edit {
  if (option === 'remove') return { type: option, path: fromText(value), mayBeGlob: true };
  if (option === 'add') {
    const { source, name } = itemUnder(base, value);
    return { type: option, source: toText(source), path: name };
  }
  const [old, wanted] = /^(.+?)(?<!\\)=(.+)$/s.exec(value)?.slice(1) ?? [];
  if (old === undefined || wanted === undefined) {
    throw mistake(`--rename takes OLD=NEW, not ${quoted(value)}; write an “=” in OLD as “\\=”.`);
  }
  if (/^\/+[^/]/.test(wanted))
    throw mistake(`The new name ${quoted(wanted)} must not begin with a slash.`);
  const path = normalised(fromText(old.replaceAll('\\=', '=')));
  // `old/=new/` renames a folder, as a listing spells them.
  const movesInto = wanted.endsWith('/') && !old.endsWith('/');
  const newPath = normalised(fromText(wanted));
  return { type: 'rename', path, newPath: movesInto ? joined(newPath, lastName(path)) : newPath };
}

function mistake(message: string): TarsierError {
  return new TarsierError('invalid-argument', message);
}
