import path from 'node:path';
import { ARCHIVE_FORMATS } from '../../../../shared/archive-format.js';
import type { StoredSource } from '../../../../shared/archive-source.js';
import {
  type Compression,
  isBuiltIn,
  type OutputCompression,
} from '../../../../shared/compression.js';
import type { Edit } from '../../../../shared/edit.js';
import type { Notice } from '../../../../shared/notice.js';
import { quoted } from '../../../../shared/visible-text.js';
import type { ByteSink } from '../../base/byte-stream.js';
import { byteString, type ByteString } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { asPass, type JobOptions, Pace } from '../../base/job.js';
import { compressionForName } from '../../compression/compress.js';
import type { ArchiveWriter } from '../../formats/format.js';
import { fs } from '../../io/disk.js';
import { isSameFile } from '../../io/file-identity.js';
import { isReadOnly } from '../../io/inherited-access.js';
import { OutputFile } from '../../io/output-file.js';
import { hasChanged } from '../../io/stamp.js';
import { encoderFor } from '../../model/name.js';
import { type ArchiveReader, withArchive } from '../../read/archive-reader.js';
import { originalsOf } from '../../read/archive-source.js';
import { ArchiveIndex } from '../../read/indexed/archive-index.js';
import { forRewriting } from '../../read/reading-notices.js';
import { writeArchive, writeCompressed } from '../../write/archive-writer.js';
import { rewrite, type RewritePlan } from '../../write/rewrite.js';
import { AdditionWriter, type PathOf } from './addition-writer.js';
import type { EditedTree } from './edited-tree.js';
import { stage } from './stage.js';

export interface EditOptions extends JobOptions {
  /** The result goes to this file, replacing it, in the compression that its name says. */
  readonly saveAs?: string | undefined;
}

/** Reading the headers is this share of the work. */
const FIRST_PASS = 0.2;

/**
 * Writes the archive anew with the changes, and renames it into place. Entries that they do not
 * touch keep their exact bytes.
 */
export async function editArchive(
  given: StoredSource,
  edits: readonly Edit[],
  options: EditOptions = {},
): Promise<void> {
  const source = { ...given, salvage: false };
  const {
    encoding,
    files: [{ path: archive }],
  } = source;
  const { saveAs = archive, signal, onNotice } = options;
  const assertUnchanged = (): void => {
    if (!source.files.some(hasChanged)) return;
    const message = `${quoted(source.name)} has changed on disk since it was read, so nothing was saved.`;
    throw new TarsierError('changed', message);
  };
  assertUnchanged();

  const index = new ArchiveIndex();
  // These are told only once the archive is saved, since a refusal has its own words for them.
  const leftOut: Notice[] = [];
  const firstPass = {
    ...asPass(options, 0, FIRST_PASS),
    onNotice: (notice: Notice) => void leftOut.push(forRewriting(notice)),
  };
  const { layers, keepsBytes } = await withArchive(source, firstPass, async (reader) => {
    for (let header; (header = await reader.next()) !== undefined;) index.add(header);
    const layers = source.files.some((file) => isSameFile(file.path, saveAs))
      ? layersToKeep(source, reader)
      : [compressionForName(saveAs)];
    return { layers, keepsBytes: reader.tarball !== undefined && layers[0] !== 'zip' };
  });
  const tree = await stage(index, edits, { signal, onNotice, ownFiles: [fs.statSync(archive)] });

  const encode = encoding === undefined || !keepsBytes ? undefined : await encoderFor(encoding);
  const pathOf = (node: number): ByteString => encode?.(tree.pathOf(node)) ?? tree.pathOf(node);

  const output = new OutputFile(saveAs, {
    replace: true,
    originals: originalsOf(source),
    beforeRename: assertUnchanged,
    onNotice,
  });
  // A tarball's names stay as they are stored this time, since whatever is not changed is written
  // back.
  const { onProgress } = asPass(options, FIRST_PASS, 1);
  const secondPass = { signal, onProgress, keepBytes: true };
  await writeLayers(output, layers, { signal, onNotice }, (writer) =>
    withArchive(
      keepsBytes ? { ...source, encoding: undefined } : source,
      secondPass,
      async (reader) => {
        const pace = new Pace(secondPass, () => reader.progress);
        const additions = new AdditionWriter(index, tree, pathOf, writer, pace);
        const plan: RewritePlan = {
          ...planFor(index, tree, pathOf),
          passed: (old) => additions.replace(old),
        };
        await rewrite(reader, writer, plan, path.dirname(output.path));
        await additions.writeTheRest();
      },
    ),
  );
  for (const notice of leftOut) if (notice.kind !== 'note') onNotice?.(notice);
}

/** Gives the archive's own compression. It throws if writing over it would lose something. */
function layersToKeep(
  source: StoredSource,
  { layout, ending, tarball }: ArchiveReader,
): Compression[] {
  const refuse = (reason: string): TarsierError =>
    new TarsierError('invalid-argument', `Cannot save over ${quoted(source.name)}: ${reason}.`);
  if (source.files.length > 1) {
    throw refuse('it is in several parts, so save it under another name, or convert it first');
  }
  if (isReadOnly(source.files[0].path)) {
    throw refuse('it is read-only, so make it writable or save it under another name');
  }
  if (!ARCHIVE_FORMATS[layout.format].isEditable) {
    throw refuse('only a tarball is edited in place, so edit a converted copy, or use Save As');
  }
  if (ending?.hiddenEntryOffset !== undefined) {
    throw refuse('more entries follow its end marker, and they would be lost');
  }
  if (ending?.zeroFill !== undefined) {
    throw refuse(
      'it ends in zeros, as a download that stopped does, and saving would hide that; download it again, or use Save As',
    );
  }
  if (ending?.continuedFile !== undefined) {
    throw refuse(
      'it is one volume of several, and the rest of a file that it begins with would be lost',
    );
  }
  if (tarball?.leavesDataUnread === true) {
    throw refuse(
      'other data, such as a signature, follows its end and would be lost; edit a converted copy, or use Save As',
    );
  }
  return layout.map.layers.map((layer) => {
    if (isBuiltIn(layer)) return layer;
    throw refuse(`Tarsier cannot write ${layer}, so convert it first`);
  });
}

function writeLayers(
  output: ByteSink,
  [compression, ...inner]: readonly (OutputCompression | undefined)[],
  job: JobOptions,
  fill: (writer: ArchiveWriter) => Promise<void>,
): Promise<void> {
  if (inner.length === 0 || compression === 'zip')
    return writeArchive(output, { ...job, compression }, fill);
  return writeCompressed(output, { compression }, (sink) => writeLayers(sink, inner, job, fill));
}

function planFor(index: ArchiveIndex, tree: EditedTree, pathOf: PathOf): RewritePlan {
  return {
    index,
    fateOf(entry) {
      const node = index.pathNodeOf(entry);
      if (tree.isRemoved(node)) return 'dropped';
      return tree.hasMoved(node) ? 'changed' : 'copied';
    },
    changed(header) {
      const node = index.pathNodeOf(header.index);
      if (!tree.hasMoved(node)) return header;
      const prefix = /^\.?\//.exec(header.path)?.[0] ?? '';
      return { ...header, path: byteString(prefix + pathOf(node)) };
    },
  };
}
