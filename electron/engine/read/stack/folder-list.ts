// GNU tar's incremental archives list, with each folder, all that it held at the time. A list is a
// run of records, each a letter and a name that ends with NUL, and one more NUL ends the run.
import { mebibytes } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import {
  byteString,
  type ByteString,
  fromBytes,
  isValidUtf8,
  quotedName,
} from '../../base/byte-string.js';
import { type DataReader, gather } from '../../base/data-reader.js';
import { TarsierError } from '../../base/error.js';
import { SPECIAL_FLAGS } from '../../formats/tar/layout.js';
import type { StoredHeader } from '../../model/header.js';
import type { Recoder } from '../../model/name.js';

/** The pax format keeps the list in this record, and GNU's own format as the folder's data. */
export const LIST_KEYWORD = 'GNU.dumpdir';

export type ListRecord =
  /** The folder holds this. What is `unchanged` is in an earlier archive, or was excluded. */
  | { readonly kind: 'stored' | 'unchanged'; readonly name: ByteString }
  /** These are whole paths. The empty one is a temporary name, which breaks a circle of renames. */
  | { readonly kind: 'rename'; readonly from: ByteString; readonly to: ByteString };

export function hasFolderList({ type, typeflag, pax }: StoredHeader): boolean {
  return (
    type === 'directory' && (typeflag === SPECIAL_FLAGS.dumpDirectory || pax.has(LIST_KEYWORD))
  );
}

/** Reads the list of a folder that has one. The records can be gone through more than once. */
export async function readFolderList(
  header: StoredHeader,
  data: DataReader,
  recode: Recoder | undefined,
): Promise<Iterable<ListRecord>> {
  const { path, storedSize, headerOffset: offset } = header;
  if (storedSize > LIMITS.folderListBytes) {
    const message = `The list of what ${quotedName(path)} holds is past the limit of ${mebibytes(LIMITS.folderListBytes)}.`;
    throw new TarsierError('limit', message, { offset });
  }
  const inRecord = header.pax.get(LIST_KEYWORD);
  const list = inRecord ?? fromBytes(await gather(data, storedSize));
  if (list !== '\0' && !list.endsWith('\0\0')) {
    const message = `The archive is damaged: the list of what ${quotedName(path)} holds has no end.`;
    throw new TarsierError('bad-header', message, { offset });
  }
  // Names are recoded as those in the headers are, or the two would not match.
  const asInHeader: Recoder = (name) =>
    recode === undefined || (inRecord !== undefined && isValidUtf8(name)) ? name : recode(name);
  return { [Symbol.iterator]: () => recordsOf(list, asInHeader) };
}

function* recordsOf(list: ByteString, recode: Recoder): Generator<ListRecord> {
  let from: ByteString | undefined;
  for (let start = 0, end; (end = list.indexOf('\0', start)) > start; start = end + 1) {
    const letter = list[start];
    const name = recode(byteString(list.slice(start + 1, end)));
    if (letter === 'T' && from !== undefined) yield { kind: 'rename', from, to: name };
    else if (letter === 'Y' || letter === 'D') yield { kind: 'stored', name };
    else if (letter === 'N') yield { kind: 'unchanged', name };
    from = letter === 'R' ? name : undefined;
  }
}
