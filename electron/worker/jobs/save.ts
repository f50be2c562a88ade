import { basename } from 'node:path';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { editArchive } from '../../engine/verbs/edit/index.js';
import type { Handler } from '../call.js';
import { askArchive, grant } from '../port.js';

export const save: Handler<'saveEdits'> = async ({ saveAs }, context) => {
  const source = await askArchive('archiveSource', undefined);
  const path = saveAs ?? source.files[0].path;
  const notices = emptySample();
  await editArchive(source, await askArchive('stagedEdits', undefined), {
    ...context,
    saveAs: path,
    onNotice: (notice) => addNotice(notices, notice),
  });
  grant(path);
  return { path, name: basename(path), notices };
};
