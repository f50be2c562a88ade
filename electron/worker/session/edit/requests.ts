import type { Edit } from '../../../../shared/edit.js';
import { addNotice, emptySample } from '../../../../shared/notice-sample.js';
import { byteString } from '../../../engine/base/index.js';
import type { Handler } from '../../call.js';
import { inOrder } from '../in-order.js';
import { shown, status } from '../open-archives.js';
import { refusal, stagingOf } from './staging.js';

export const stageEdit: Handler<'stageEdit'> = (request, context) =>
  inOrder(async () => {
    const now = status();
    if ((request.generation ?? now.generation) !== now.generation) {
      throw refusal('The archive was read anew just then, so that change was not made. Try again.');
    }
    if (now.phase !== 'done' || now.lost !== undefined || now.trail.length > 1) {
      throw refusal(
        'Only an archive that has been read whole, and is not inside another, can be edited.',
      );
    }
    const staging = stagingOf(shown());
    const notices = emptySample();
    const [edit] = await staging.apply(request, {
      ...context,
      onNotice: (notice) => addNotice(notices, notice),
    });
    const path = edit?.type === 'rename' && request.type !== 'undo' ? edit.newPath : edit?.path;
    const node = path === undefined ? undefined : staging.source.find(byteString(path));
    return { ...staging.staged, node, notices };
  });

export function stagedEdits(): readonly Edit[] {
  return stagingOf(shown()).done.flat();
}
