import { basename } from 'node:path';
import type { Notice } from '../../../shared/notice.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import {
  assertNotOriginal,
  convertArchive,
  makePortableCopy,
  planPortableCopy,
} from '../../engine/verbs/convert/index.js';
import type { Handler } from '../call.js';
import { askArchive, grant } from '../port.js';

export const planPortable: Handler<'planPortableCopy'> = async (_, context) => {
  const source = await askArchive('archiveSource', undefined);
  const changes: Notice[] = [];
  const onNotice = (change: Notice): void => void changes.push(change);
  await planPortableCopy(source, { ...context, onNotice });
  return changes;
};

export const convert: Handler<'convertArchive'> = async (request, context) => {
  const source = await askArchive('archiveSource', undefined);
  const { output: path, level } = request;
  assertNotOriginal(source.outermostPath, path);
  const notices = emptySample();
  // The system's dialog has asked before replacing a file.
  const options = { ...context, level, force: true };
  // A portable copy's changes were listed before the user asked for it.
  if (request.portable) await makePortableCopy(source, path, options);
  else
    await convertArchive(source, path, {
      ...options,
      onNotice: (notice) => addNotice(notices, notice),
    });
  grant(path);
  return { path, name: basename(path), notices };
};
