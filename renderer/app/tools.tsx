import { Fragment, type ReactNode } from 'react';
import { Compare } from '../features/compare/index.js';
import { Convert } from '../features/convert/index.js';
import { Edit } from '../features/edit/index.js';
import { hasUnsaved, useEdits } from '../state/edits.js';
import { useWindow } from '../state/window.js';

/** Mounts the features that edit, compare and convert. They start afresh with each scan. */
export function Tools(): ReactNode {
  const generation = useWindow(({ status }) => status?.generation);
  const name = useWindow(({ status }) => status?.name);
  // Jobs read the file anew, so their results would not fit a tree that shows an older one.
  const isCurrent = useWindow(({ status }) => status?.changedOnDisk === false);
  const isSound = useWindow(
    ({ status }) => status?.failure === undefined && status?.lost === undefined,
  );
  const isAsStored = !useEdits(hasUnsaved) && isCurrent && isSound;
  if (name === undefined) return null;
  return (
    <Fragment key={generation}>
      <Edit />
      <Compare name={name} enabled={isAsStored} />
      <Convert name={name} enabled={isAsStored} />
    </Fragment>
  );
}
