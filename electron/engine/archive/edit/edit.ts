import path from 'node:path';
import { type Compression, isBuiltIn } from '../../../../shared/compression.js';
import { quoted } from '../../../../shared/visible-text.js';
import type { ByteSink } from '../../byte-stream.js';
import { compressionForName } from '../../compression/index.js';
import { fs } from '../../disk.js';
import { diskError, TarsierError } from '../../error.js';
import { asPass, type JobOptions, Pace } from '../../job.js';
import { byteString, type ByteString } from '../../tar/name.js';
import { TarWriter } from '../../tar/writer.js';
import { type ArchiveReader, type ReadOptions, withArchive } from '../archive-reader.js';
import { writeCompressed } from '../archive-writer.js';
import { Catalogue } from '../catalogue.js';
import { isSameFile, OutputFile } from '../output-file.js';
import { FileContent } from '../pack/file-content.js';
import { rewrite, type RewritePlan } from '../rewrite.js';
import type { EditedTree } from './edited-tree.js';
import { type Edit, stage } from './stage.js';

export interface EditOptions extends JobOptions, Pick<ReadOptions, 'onNotice'> {
  /** Write to this file, replacing it, in the compression that its name says. */
  readonly saveAs?: string | undefined;
  /** The archive as the changes were made for it. By default, as it is when the job starts. */
  readonly stamp?: string | undefined;
}

/** The share of the work that is reading the headers. */
const FIRST_PASS = 0.2;
const BUFFER_SIZE = 512 * 1024;

/**
 * Writes the archive anew with the changes, and renames it into place. Entries that they do not
 * touch keep their exact bytes, and added ones come last.
 */
export async function editArchive(
  archive: string,
  edits: readonly Edit[],
  options: EditOptions = {},
): Promise<void> {
  const { saveAs = archive, signal, onNotice } = options;
  const stats = statsOf(archive);
  const stamp = options.stamp ?? stampOf(archive);
  const assertUnchanged = (): void => {
    if (stampOf(archive) === stamp) return;
    const message = `${quoted(archive)} has changed on disk since it was read, so nothing was saved.`;
    throw new TarsierError('changed', message);
  };
  assertUnchanged();

  const catalogue = new Catalogue();
  let prefix = '';
  const firstPass = { ...asPass(options, 0, FIRST_PASS), onNotice: undefined };
  const layers = await withArchive(archive, firstPass, async (reader) => {
    for (let header; (header = await reader.next()) !== undefined;) {
      if (catalogue.add(header) === 0 && /^\.(\/|$)/.test(header.path)) prefix = './';
    }
    return saveAs === archive || isSameFile(archive, saveAs)
      ? layersToKeep(archive, reader)
      : [compressionForName(saveAs)];
  });
  catalogue.finish();
  const tree = await stage(catalogue, edits, { signal, onNotice, ownFiles: [stats] });

  const output = new OutputFile(saveAs, { replace: true, beforeRename: assertUnchanged });
  const secondPass = { ...asPass(options, FIRST_PASS, 1), onNotice: undefined, keepBytes: true };
  await writeLayers(output, layers, (sink) =>
    withArchive(archive, secondPass, async (reader) => {
      const writer = new TarWriter(sink);
      await rewrite(reader, writer, planFor(catalogue, tree), path.dirname(output.path));
      await writeAdditions(writer, tree, prefix, new Pace(secondPass, () => reader.progress));
      await writer.finish();
      if (reader.leavesDataUnread) {
        const message = 'What followed the end of the archive is not in the saved one.';
        onNotice?.({ kind: 'skipped', path: '', message });
      }
    }),
  );
}

function statsOf(archive: string): { dev: number; ino: number } {
  try {
    const stats = fs.statSync(archive);
    if (stats.isFile()) return stats;
  } catch (error) {
    throw diskError(error, `read ${quoted(archive)}`);
  }
  throw new TarsierError('invalid-argument', `Cannot edit ${quoted(archive)}: it is not a file.`);
}

function stampOf(file: string): string {
  const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats === undefined ? '' : `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
}

/** The archive's own compression. Throws if writing over it would lose something. */
function layersToKeep(archive: string, { stream, ending }: ArchiveReader): Compression[] {
  const refuse = (reason: string): TarsierError =>
    new TarsierError('invalid-argument', `Cannot save over ${quoted(archive)}: ${reason}.`);
  if (ending?.hiddenEntryOffset !== undefined) {
    throw refuse('more entries follow its end marker, and they would be lost');
  }
  return stream.layers.map((layer) => {
    if (isBuiltIn(layer)) return layer;
    throw refuse(`Tarsier cannot write ${layer}, so convert it first`);
  });
}

function writeLayers(
  output: ByteSink,
  [compression, ...inner]: readonly (Compression | undefined)[],
  fill: (sink: ByteSink) => Promise<void>,
): Promise<void> {
  return writeCompressed(output, { compression }, (sink) =>
    inner.length === 0 ? fill(sink) : writeLayers(sink, inner, fill),
  );
}

function planFor(catalogue: Catalogue, tree: EditedTree): RewritePlan {
  return {
    catalogue,
    fateOf(index) {
      const node = catalogue.nodeOf(index);
      if (tree.isRemoved(node)) return 'dropped';
      return tree.hasMoved(node) ? 'changed' : 'copied';
    },
    changed(header) {
      const node = catalogue.nodeOf(header.index);
      if (!tree.hasMoved(node)) return header;
      const prefix = /^\.?\//.exec(header.path)?.[0] ?? '';
      return { ...header, path: withPrefix(prefix, tree.pathOf(node)) };
    },
  };
}

function withPrefix(prefix: string, name: ByteString): ByteString {
  return byteString(prefix + name);
}

async function writeAdditions(
  writer: TarWriter,
  tree: EditedTree,
  prefix: string,
  pace: Pace,
): Promise<void> {
  const buffer = Buffer.allocUnsafeSlow(BUFFER_SIZE);
  for (const [node, { source, header }] of tree.additions) {
    if (pace.due()) await pace.pause();
    if (tree.isRemoved(node)) continue;
    const content = new FileContent(source, header.size, buffer);
    try {
      await writer.add(
        { ...header, path: withPrefix(prefix, tree.pathOf(node)) },
        content.paced(pace),
      );
    } finally {
      content.close();
    }
  }
}
