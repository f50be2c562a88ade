import { sep } from 'node:path';
import type { Command } from 'commander';
import type { Edit } from '../../../shared/edit.js';
import { quoted } from '../../../shared/visible-text.js';
import { fromText, TarsierError, toText } from '../../engine/base/index.js';
import { withWildcardsExpanded } from '../../engine/io/index.js';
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
  const edits = changes.flatMap(editsFor);
  await editArchive(source, edits, job.options).catch(
    explain(archive, { damage: 'a damaged archive is left as it is' }),
  );
}

function editsFor({ option, value, base }: PlacedValue): Edit | Edit[] {
  if (option === 'remove') return { type: option, path: fromText(value), mayBeGlob: true };
  if (option === 'add') {
    return withWildcardsExpanded(base, value).map((given) => {
      const { source, name } = itemUnder(base, given);
      return { type: option, source: toText(source), path: name };
    });
  }
  const [old, typed] = /^(.+?)(?<!\\)=(.+)$/s.exec(value)?.slice(1) ?? [];
  if (old === undefined || typed === undefined) {
    throw mistake(`--rename takes OLD=NEW, not ${quoted(value)}; write an “=” in OLD as “\\=”.`);
  }
  // A backslash that spells a byte, as in a listing, is no separator.
  const slashed = (text: string): string =>
    /\\x[\da-f]{2}/.test(old) ? text : text.replaceAll(sep, '/');
  const wanted = slashed(typed);
  if (/^\/+[^/]/.test(wanted))
    throw mistake(`The new name ${quoted(wanted)} must not begin with a slash.`);
  const oldPath = old.replaceAll('\\=', '=');
  const path = normalised(fromText(oldPath));
  // `old/=new/` renames a folder, as a listing spells them.
  const movesInto = wanted.endsWith('/') && !slashed(oldPath).endsWith('/');
  const newPath = normalised(fromText(wanted));
  const oldName = lastName(normalised(fromText(slashed(oldPath))));
  return { type: 'rename', path, newPath: movesInto ? joined(newPath, oldName) : newPath };
}

function mistake(message: string): TarsierError {
  return new TarsierError('invalid-argument', message);
}
