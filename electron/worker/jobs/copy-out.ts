// Makes the temporary copies that are dragged out, put on the clipboard or opened.
import { join } from 'node:path';
import type { Excerpt } from '../../../shared/excerpt.js';
import type { Selection } from '../../../shared/ipc/browse-calls.js';
import type { Copies } from '../../../shared/ipc/copy-calls.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { byteString, type ByteString, fromText, toText } from '../../engine/base/index.js';
import { diskPathIn, fs } from '../../engine/io/index.js';
import { joined, lastName, numbered } from '../../engine/model/index.js';
import { extractArchive } from '../../engine/verbs/extract/index.js';
import type { CallContext, Handler } from '../call.js';
import { askArchive, grant } from '../port.js';
import { makeScratchFolder } from '../scratch.js';

/** Copying this much takes less time than starting a worker for it would. */
const SMALL = { bytes: 8 << 20, entries: 100 };

export const copyOut: Handler<'copyOut'> = async ({ selection }, context) =>
  write(selection, await askArchive('excerpt', { selection, links: 'keep' }), context);

export const copyOutIfSmall: Handler<'copyOutIfSmall'> = async ({ selection }, context) => {
  const excerpt = await askArchive('excerpt', { selection, links: 'keep' });
  const isSmall = excerpt.contentBytes <= SMALL.bytes && excerpt.entries.length <= SMALL.entries;
  return isSmall ? write(selection, excerpt, context) : undefined;
};

async function write(
  selection: Selection,
  excerpt: Excerpt,
  context: CallContext<{ folder: string }>,
): Promise<Copies> {
  const [source, above] = await Promise.all([
    askArchive('archiveSource', undefined),
    askArchive('foldersAbove', { selection }),
  ]);
  const folder = makeScratchFolder();
  context.stream({ folder });
  const notices = emptySample();
  const { bytes, error } = await extractArchive(
    source,
    { into: folder },
    {
      ...context,
      excerpt,
      archivePath: source.outermostPath,
      unsafe: 'skip',
      onNotice: (notice) => addNotice(notices, notice),
    },
  );
  if (error !== undefined) throw error;

  const leading = above.map((path) => path.split('/').slice(excerpt.stripping.folders).join('/'));
  const paths = withDistinctNames(folder, itemsIn(folder, byteString(''), new Set(leading)));
  paths.forEach(grant);
  return { folder, paths, bytes, notices };
}

/** Lists what was selected. It is found on disk, since extraction may skip or rename an entry. */
function itemsIn(root: string, folder: ByteString, leading: ReadonlySet<string>): ByteString[] {
  const onDisk = (path: ByteString): string | Buffer => diskPathIn(fromText(root), path);
  return fs.readdirSync(onDisk(folder), 'latin1').flatMap((name) => {
    const path = joined(folder, byteString(name));
    const leadsOn = leading.has(path) && fs.lstatSync(onDisk(path)).isDirectory();
    return leadsOn ? itemsIn(root, path, leading) : [path];
  });
}

/**
 * The items will land in one folder, so namesakes are numbered. Other programs are handed paths as
 * text, so a path that is not UTF-8 is spelled out. Either way, the item moves to a new folder.
 */
function withDistinctNames(root: string, items: readonly ByteString[]): string[] {
  const keyOf = (name: ByteString): string => toText(name).toLowerCase();
  const taken = new Set(items.map((item) => keyOf(lastName(item))));
  /** Counts how many numbers each name has used. */
  const used = new Map<string, number>();
  let aside: string | undefined;

  return items.map((item) => {
    const own = fromText(toText(lastName(item)));
    let number = (used.get(keyOf(own)) ?? 0) + 1;
    while (number > 1 && taken.has(keyOf(numbered(own, number)))) number++;
    used.set(keyOf(own), number);
    if (number === 1 && fromText(toText(item)) === item) return join(root, toText(item));

    const name = numbered(own, number);
    taken.add(keyOf(name));
    const path = join((aside ??= fs.mkdtempSync(join(root, 'renamed-'))), toText(name));
    move(diskPathIn(fromText(root), item), path);
    return path;
  });
}

/** Moving a folder to another parent needs leave to write to it. */
function move(from: string | Buffer, to: string): void {
  const stats = fs.lstatSync(from);
  if (stats.isDirectory()) fs.chmodSync(from, stats.mode | 0o200);
  fs.renameSync(from, to);
  if (stats.isDirectory()) fs.chmodSync(to, stats.mode);
}
