import { basename } from 'node:path';
import { isBuiltIn } from '../../../shared/compression.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { quoted } from '../../../shared/visible-text.js';
import { TarsierError } from '../../engine/base/index.js';
import { fs } from '../../engine/io/index.js';
import { editArchive } from '../../engine/verbs/edit/index.js';
import { withExtension } from '../../engine/write/index.js';
import type { Handler } from '../call.js';
import { askArchive, grant } from '../port.js';

export const save: Handler<'saveEdits'> = async ({ saveAs }, context) => {
  const source = await askArchive('archiveSource', undefined);
  const archive = source.files[0].path;
  const path = saveAs === undefined || saveAs === archive ? archive : await completed(saveAs);
  const notices = emptySample();
  await editArchive(source, await askArchive('stagedEdits', undefined), {
    ...context,
    saveAs: path,
    onNotice: (notice) => addNotice(notices, notice),
  });
  grant(path);
  return { path, name: basename(path), notices };
};

/** A name that promises no compression gets the ending of the archive's own. */
async function completed(chosen: string): Promise<string> {
  const { compression } = await askArchive('archiveStatus', undefined);
  const path = withExtension(chosen, compression.find(isBuiltIn));
  // The user has agreed to replace only the file whose name they gave.
  if (path === chosen || !fs.existsSync(path)) return path;
  throw new TarsierError('exists', `${quoted(path)} already exists.`);
}
