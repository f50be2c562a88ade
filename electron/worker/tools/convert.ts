import { basename } from 'node:path';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import type { Notice } from '../../../shared/notice.js';
import { assertNotOriginal, convertArchive } from '../../engine/archive/convert/convert.js';
import { makePortableCopy, planPortableCopy } from '../../engine/archive/convert/portable.js';
import type { Handler } from '../call.js';
import { withExtension } from '../jobs/create.js';
import { askArchive, grant } from '../port.js';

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
