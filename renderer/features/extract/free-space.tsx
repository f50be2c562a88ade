import type { ReactNode } from 'react';
import { countOf, formatSize } from '../../../shared/format.js';
import { Banner } from '../../ui/banner.js';

interface FreeSpaceProps {
  readonly contents: { readonly entries: number; readonly contentBytes: number } | undefined;
  readonly freeBytes: number | undefined;
}

/** A shortfall only warns: sparse files and compressing file systems take less than they hold. */
export function FreeSpace({ contents, freeBytes }: FreeSpaceProps): ReactNode {
  if (contents === undefined) return <p>&nbsp;</p>;
  const size = formatSize(contents.contentBytes);
  if (freeBytes !== undefined && contents.contentBytes > freeBytes) {
    return (
      <Banner tone="warning">
        This needs up to {size}, and only {formatSize(freeBytes)} is free there.
      </Banner>
    );
  }
  return (
    <p>
      {countOf(contents.entries, 'entry', 'entries')}, {size}
      {freeBytes !== undefined && <span className="muted"> · {formatSize(freeBytes)} free</span>}
    </p>
  );
}
