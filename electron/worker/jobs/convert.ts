import { basename } from 'node:path';
import type { ArchiveSource } from '../../../shared/archive-source.js';
import type { Notice } from '../../../shared/notice.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import type { JobOptions } from '../../engine/base/index.js';
import { filesUnder } from '../../engine/io/index.js';
import {
  assertNotOriginal,
  convertArchive,
  makePortableCopy,
  planConversionToZip,
  planPortableCopy,
} from '../../engine/verbs/convert/index.js';
import type { Handler } from '../call.js';
import { askArchive, grant } from '../port.js';
import { nameTaken } from './name-taken.js';

/** Makes the handler that lists all that a plan tells of. */
function listing(
  plan: (source: ArchiveSource, options: JobOptions) => Promise<unknown>,
): Handler<'planPortableCopy' | 'planZipCopy'> {
  return async (_, context) => {
    const source = await askArchive('archiveSource', undefined);
    const changes: Notice[] = [];
    await plan(source, { ...context, onNotice: (change) => void changes.push(change) });
    return changes;
  };
}

export const planPortable = listing(planPortableCopy);
export const planZip = listing(planConversionToZip);

export const convert: Handler<'convertArchive'> = async (request, context) => {
  const source = await askArchive('archiveSource', undefined);
  const { output: path, level, split } = request;
  assertNotOriginal([source.outermostPath], path, split);
  // The system's dialog has asked before replacing a file, but knows nothing of parts.
  const force = split === undefined || request.replace === true;
  const taken = force ? undefined : nameTaken(path, split);
  if (taken !== undefined) {
    grant(taken.freePath);
    return taken;
  }
  const notices = emptySample();
  const options = { ...context, level, split, force };
  // A portable copy's changes were listed before the user asked for it.
  if (request.portable) await makePortableCopy(source, path, options);
  else
    await convertArchive(source, path, {
      ...options,
      onNotice: (notice) => addNotice(notices, notice),
    });
  const [first = path, ...others] = filesUnder(path, split);
  grant(first);
  return { type: 'saved', path: first, name: basename(path), parts: others.length + 1, notices };
};
