import path from 'node:path';
import type { FileStamp } from '../../../../shared/archive-source.js';
import { type Compression, isBuiltIn } from '../../../../shared/compression.js';
import type { Edit } from '../../../../shared/edit.js';
import { quoted } from '../../../../shared/visible-text.js';
import type { ByteSink } from '../../base/byte-stream.js';
import { byteString, type ByteString } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { asPass, type JobOptions, Pace } from '../../base/job.js';
import { compressionForName } from '../../compression/compress.js';
import { TarWriter } from '../../formats/tar/writer.js';
import { fs } from '../../io/disk.js';
import { FileContent } from '../../io/file-content.js';
import { isSameFile, OutputFile } from '../../io/output-file.js';
import { encoderFor } from '../../model/name.js';
import { type ArchiveReader, type ReadOptions, withArchive } from '../../read/archive-reader.js';
import { Catalogue } from '../../read/catalogue.js';
import { ArchiveFile } from '../../read/indexed/archive-file.js';
import { writeCompressed } from '../../write/archive-writer.js';
import { rewrite, type RewritePlan } from '../../write/rewrite.js';
import type { EditedTree } from './edited-tree.js';
import { stage } from './stage.js';

export interface EditOptions extends JobOptions, Pick<ReadOptions, 'encoding' | 'onNotice'> {
  /** Write to this file, replacing it, in the compression that its name says. */
  readonly saveAs?: string | undefined;
  /** The archive as the changes were made for it. By default, as it is when the job starts. */
  readonly stamp?: FileStamp | undefined;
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
  const { saveAs = archive, stamp, encoding, signal, onNotice } = options;
  const file = stamp === undefined ? ArchiveFile.at(archive) : new ArchiveFile(archive, stamp);
  const assertUnchanged = (): void => {
    if (!file.hasChanged()) return;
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
  const tree = await stage(catalogue, edits, {
    signal,
    onNotice,
    ownFiles: [fs.statSync(archive)],
  });

  const encode = encoding === undefined ? undefined : await encoderFor(encoding);
  const pathOf = (node: number): ByteString => encode?.(tree.pathOf(node)) ?? tree.pathOf(node);

  const output = new OutputFile(saveAs, { replace: true, beforeRename: assertUnchanged });
  // Names stay as they are stored this time, since whatever is not changed is written back.
  const { onProgress } = asPass(options, FIRST_PASS, 1);
  const secondPass = { signal, onProgress, keepBytes: true };
  await writeLayers(output, layers, (sink) =>
    withArchive(archive, secondPass, async (reader) => {
      const writer = new TarWriter(sink);
      await rewrite(reader, writer, planFor(catalogue, tree, pathOf), path.dirname(output.path));
      await writeAdditions(
        writer,
        tree,
        (node) => byteString(prefix + pathOf(node)),
        new Pace(secondPass, () => reader.progress),
      );
      await writer.finish();
      if (reader.leavesDataUnread) {
        const message = 'What followed the end of the archive is not in the saved one.';
        onNotice?.({ kind: 'skipped', path: '', message });
      }
    }),
  );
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

type PathOf = (node: number) => ByteString;

function planFor(catalogue: Catalogue, tree: EditedTree, pathOf: PathOf): RewritePlan {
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
      return { ...header, path: byteString(prefix + pathOf(node)) };
    },
  };
}

async function writeAdditions(
  writer: TarWriter,
  tree: EditedTree,
  pathOf: PathOf,
  pace: Pace,
): Promise<void> {
  const buffer = Buffer.allocUnsafeSlow(BUFFER_SIZE);
  for (const [node, { source, header }] of tree.additions) {
    if (pace.due()) await pace.pause();
    if (tree.isRemoved(node)) continue;
    const content = new FileContent(source, header.size, buffer);
    try {
      await writer.add({ ...header, path: pathOf(node) }, content.paced(pace));
    } finally {
      content.close();
    }
  }
}
