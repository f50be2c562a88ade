import { Fragment, type ReactNode } from 'react';
import { Compare } from './compare/compare.js';
import { Convert } from './convert/convert.js';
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
  if (name === undefined) return null;
  return (
    <Fragment key={generation}>
      <Search enabled={isCurrent} />
      <Compare name={name} enabled={isCurrent && isSound} />
      <Convert name={name} enabled={isCurrent && isSound} />
    </Fragment>
  );
}
