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
import { withExtension } from './create.js';

export const planPortable: Handler<'planPortableCopy'> = async (_, context) => {
  const { path, name, encoding } = await askArchive('archiveSource', undefined);
  const changes: Notice[] = [];
  const onNotice = (change: Notice): void => void changes.push(change);
  await planPortableCopy(path, { ...context, name, encoding, onNotice });
  return changes;
};

export const convert: Handler<'convertArchive'> = async (request, context) => {
  const {
    path: archive,
    outermostPath,
    name,
    encoding,
  } = await askArchive('archiveSource', undefined);
  const path = withExtension(request.output, request.compression);
  assertNotOriginal(outermostPath, path);
  const notices = emptySample();
  // The user has agreed to replace only the file whose name they gave.
  const options = { ...context, force: path === request.output };
  // A portable copy's changes were listed before the user asked for it.
  if (request.portable) await makePortableCopy(archive, path, { ...options, name, encoding });
  else
    await convertArchive(archive, path, {
      ...options,
      onNotice: (notice) => addNotice(notices, notice),
    });
  grant(path);
  return { path, name: basename(path), notices };
};
