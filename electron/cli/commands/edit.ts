import type { Edit } from '../../../shared/edit.js';
import { quoted } from '../../../shared/visible-text.js';
import { fromText, TarsierError } from '../../engine/base/index.js';
import { joined, lastName, normalised } from '../../engine/model/index.js';
import { editArchive } from '../../engine/verbs/edit/index.js';
import { itemsUnder } from '../../engine/write/index.js';
import { explain } from '../hints.js';
import type { Job } from '../job.js';

/** One of `--add`, `--remove` and `--rename`, as it was typed. */
export interface Change {
  readonly type: Exclude<Edit['type'], 'folder'>;
  readonly value: string;
}

export interface EditFlags {
  readonly directory?: string;
  readonly encoding?: string;
}

export async function run(
  job: Job,
  archive: string,
  changes: readonly Change[],
  { directory = '.', encoding }: EditFlags,
): Promise<undefined> {
  const source = archive === '-' ? undefined : job.source(archive, { encoding });
  if (source === undefined || !('files' in source))
    throw mistake('Standard input cannot be edited, nor can a pipe; name a file.');
  if (changes.length === 0)
    throw mistake('There is nothing to change; give --add, --remove or --rename.');
  job.cancelOnSignals();
  const edits = changes.flatMap((change) => editsFor(change, directory));
  await editArchive(source, edits, job.options).catch(
    explain(archive, { damage: 'a damaged archive is left as it is' }),
  );
}

function editsFor({ type, value }: Change, base: string): Edit[] {
  if (type === 'remove') return [{ type, path: fromText(value), mayBeGlob: true }];
  if (type === 'add') {
    return itemsUnder(base, [value]).map(({ source, name }) => ({
      type,
      source,
      path: fromText(name),
    }));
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
  return [{ type, path, newPath: movesInto ? joined(newPath, lastName(path)) : newPath }];
}

function mistake(message: string): TarsierError {
  return new TarsierError('invalid-argument', message);
}
