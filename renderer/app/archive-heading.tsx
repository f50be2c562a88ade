import type { ReactNode } from 'react';
import { countOf, formatSize } from '../../shared/format.js';
import type { ArchiveStatus } from '../../shared/ipc/browse-calls.js';
import type { OpenArchive } from '../../shared/ipc/window-calls.js';
import { visibleText } from '../../shared/visible-text.js';
import { Breadcrumbs } from '../features/browser/index.js';
import { fractionOf, ProgressBar } from '../ui/progress-bar.js';

interface Props {
  readonly archive: OpenArchive;
  readonly status: ArchiveStatus | undefined;
}

export function ArchiveHeading({ archive, status }: Props): ReactNode {
  return (
    <div className="archive-heading">
      {status && <Breadcrumbs names={status.trail} />}
      <h1 className="truncate" title={archive.path}>
        {visibleText(status?.name ?? archive.name)}
      </h1>
      <p className="muted truncate">{status && facts(status)}</p>
      {status?.phase === 'scanning' && (
        <div className="archive-scan muted">
          Reading
          <ProgressBar label="Reading the archive" fraction={fractionOf(status.progress)} />
        </div>
      )}
    </div>
  );
}

/** Sums an archive up as in `83,752 entries · 1.4 GB unpacked · 222 MB with gzip · GNU format`. */
function facts({
  entries,
  contentBytes,
  storedBytes,
  compression,
  formats,
  parts,
}: ArchiveStatus): string {
  return [
    countOf(entries, 'entry', 'entries'),
    `${formatSize(contentBytes)} unpacked`,
    parts > 1 && countOf(parts, 'part'),
    compression.length > 0 && `${formatSize(storedBytes)} with ${compression.join(' + ')}`,
    formats.length > 0 && `${formats.join(', ')} ${formats.length > 1 ? 'formats' : 'format'}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
