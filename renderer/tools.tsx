import { Fragment, type ReactNode } from 'react';
import { Compare } from './compare/compare.js';
import { Convert } from './convert/convert.js';
import { hasUnsaved, useEdits } from './edit/edit-store.js';
import { Edit } from './edit/edit.js';
import { UnsavedBar } from './edit/unsaved-bar.js';
import { useWindow } from './frame/window-store.js';
import { Search } from './search/search.js';

/** Searching, comparing, editing and converting. They start afresh for each archive shown. */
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
      <UnsavedBar />
      <Search enabled={isCurrent} />
      <Compare name={name} enabled={isAsStored} />
      <Convert name={name} enabled={isAsStored} />
    </Fragment>
  );
}
