import type { Selection } from '../../../shared/ipc/browse-calls.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { quoted } from '../../../shared/visible-text.js';
import { TarsierError, toFailure } from '../../engine/base/index.js';
import { fs } from '../../engine/io/index.js';
import {
  describeUnfinished,
  type Destination,
  extractArchive,
  type Extraction,
  type ExtractOptions,
} from '../../engine/verbs/extract/index.js';
import type { Handler } from '../call.js';
import { askArchive, grant } from '../port.js';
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
