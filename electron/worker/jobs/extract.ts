import { join } from 'node:path';
import type { Selection } from '../../../shared/ipc/browse-calls.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { byteString, fromText, isValidUtf8, toFailure, toText } from '../../engine/base/index.js';
import { fs, toDiskPath } from '../../engine/io/index.js';
import { joined } from '../../engine/model/index.js';
import { ArchiveFile, readExcerpt } from '../../engine/read/index.js';
import {
  type Destination,
  extractArchive,
  extractEntries,
  type ExtractEntriesOptions,
  type Extraction,
} from '../../engine/verbs/extract/index.js';
import type { Handler } from '../call.js';
import { askArchive, grant } from '../port.js';
import { makeScratchFolder } from '../scratch.js';
import { destinationOf } from './landing.js';
import { describeUnfinished } from './unfinished.js';

export const extract: Handler<'extract'> = async (request, context) => {
  const { selection, unsafe, links } = request;
  const notices = emptySample();
  const { folder, entries, error } = await write(selection, await destinationOf(request), {
    ...context,
    unsafe,
    links,
    undoable: true,
    onNotice: (notice) => addNotice(notices, notice),
    onStart: (folder) => {
      grant(folder);
      context.stream({ folder });
    },
  });
  if (error === undefined) {
    grant(folder);
    return { type: 'done', folder, entries, notices };
  }
  const unfinished = describeUnfinished(folder);
  return { type: 'stopped', failure: toFailure(error), unfinished, notices };
};

export const copyOut: Handler<'copyOut'> = async ({ selection }, context) => {
  const notices = emptySample();
  const { folder, error } = await write(
    selection,
    { into: makeScratchFolder() },
    { ...context, unsafe: 'skip', onNotice: (notice) => addNotice(notices, notice) },
  );
  if (error !== undefined) throw error;
  const paths = fs.readdirSync(folder, 'latin1').map((name) => asText(folder, name));
  paths.forEach(grant);
  return { paths, notices };
};

async function write(
  selection: Selection | undefined,
  destination: Destination,
  options: ExtractEntriesOptions,
): Promise<Extraction> {
  const source = await askArchive('archiveSource', undefined);
  const { path, stamp, encoding, salvage, outermostPath: archivePath } = source;
  // What the user has been shown and has agreed to is true only of the file that was scanned.
  new ArchiveFile(path, stamp).assertUnchanged();
  if (selection === undefined) {
    return extractArchive(path, destination, { ...options, archivePath, encoding, salvage });
  }
  const excerpt = await askArchive('excerpt', { selection });
  const entries = await readExcerpt(excerpt, options);
  return extractEntries(entries, destination, {
    ...options,
    archivePath,
    salvage,
    totalBytes: excerpt.contentBytes,
  });
}

/** Other programs are handed paths as text, so a name that is not UTF-8 is spelled out. */
function asText(folder: string, latin1: string): string {
  const name = byteString(latin1);
  const path = join(folder, toText(name));
  if (!isValidUtf8(name)) fs.renameSync(toDiskPath(joined(fromText(folder), name)), path);
  return path;
}
