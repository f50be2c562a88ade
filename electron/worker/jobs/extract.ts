import { join } from 'node:path';
import type { Selection } from '../../../shared/ipc/browse-calls.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { quoted } from '../../../shared/visible-text.js';
import {
  byteString,
  fromText,
  isValidUtf8,
  TarsierError,
  toFailure,
  toText,
} from '../../engine/base/index.js';
import { diskPathIn, fs } from '../../engine/io/index.js';
import {
  describeUnfinished,
  type Destination,
  extractArchive,
  type Extraction,
  type ExtractOptions,
} from '../../engine/verbs/extract/index.js';
import type { Handler } from '../call.js';
import { askArchive, grant } from '../port.js';
import { makeScratchFolder } from '../scratch.js';
import { landingPlanOf } from './landing.js';

export const extract: Handler<'extract'> = async (request, context) => {
  const { selection, unsafe, links, preserve, shown } = request;
  const { landing, destination } = await landingPlanOf(request);
  if (shown !== undefined && shown !== landing.path) {
    const message = `${quoted(shown)} has changed since it was shown, so nothing was written. Extract again.`;
    throw new TarsierError('changed', message);
  }
  const notices = emptySample();
  const { folder, entries, error } = await write(selection, destination, {
    ...context,
    unsafe,
    links,
    preserve,
    undoable: true,
    onNotice: (notice) => addNotice(notices, notice),
    onStart: (folder) => {
      grant(folder);
      context.stream({ folder });
    },
  });
  if (error === undefined) {
    grant(folder);
    return {
      type: 'done',
      path: folder,
      isFile: 'asFile' in destination && fs.lstatSync(folder).isFile(),
      entries,
      notices,
    };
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
  options: ExtractOptions,
): Promise<Extraction> {
  const source = await askArchive('archiveSource', undefined);
  const excerpt =
    selection && (await askArchive('excerpt', { selection, links: options.links ?? 'keep' }));
  return extractArchive(source, destination, {
    ...options,
    excerpt,
    archivePath: source.outermostPath,
  });
}

/** Other programs are handed paths as text, so a name that is not UTF-8 is spelled out. */
function asText(folder: string, latin1: string): string {
  const name = byteString(latin1);
  const path = join(folder, toText(name));
  if (!isValidUtf8(name)) fs.renameSync(diskPathIn(fromText(folder), name), path);
  return path;
}
