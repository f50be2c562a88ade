import { basename } from 'node:path';
import { isBuiltIn } from '../../../shared/compression.js';
import { addNotice, emptySample } from '../../../shared/notice-sample.js';
import { quoted } from '../../../shared/visible-text.js';
import { TarsierError } from '../../engine/base/index.js';
import { fs } from '../../engine/io/index.js';
import { editArchive } from '../../engine/verbs/edit/index.js';
import type { Handler } from '../call.js';
import { askArchive, grant } from '../port.js';
import { withExtension } from './create.js';

export const save: Handler<'saveEdits'> = async ({ saveAs }, context) => {
  const { path: archive, stamp, encoding } = await askArchive('archiveSource', undefined);
  const path = saveAs === undefined || saveAs === archive ? archive : await completed(saveAs);
  const notices = emptySample();
  await editArchive(archive, await askArchive('stagedEdits', undefined), {
    ...context,
    saveAs: path,
    stamp,
    encoding,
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
