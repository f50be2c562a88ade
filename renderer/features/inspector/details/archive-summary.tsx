import type { ReactNode } from 'react';
import { ARCHIVE_FORMATS } from '../../../../shared/archive-format.js';
import { countOf, formatCount, formatSize } from '../../../../shared/format.js';
import type { ArchiveStatus } from '../../../../shared/ipc/browse-calls.js';
import type { Detail } from '../../../../shared/ipc/inspect-calls.js';
import { useWindow } from '../../../state/window.js';
import { DetailList, Group } from './detail-list.js';

const COVERAGE = {
  scanning: 'So far',
  failed: 'As far as it could be read',
  done: undefined,
} as const;

/** Describes the whole archive, while nothing is selected. */
export function ArchiveSummary(): ReactNode {
  const status = useWindow((state) => state.status);
  const path = useWindow(({ archive }) => archive?.path);
  if (status === undefined || path === undefined) return null;
  return (
    <DetailList label="Summary of the archive">
      <Group group={{ title: 'Archive', details: detailsOf(status, path) }} />
      <p className="hint">Select an entry to look inside it without extracting.</p>
    </DetailList>
  );
}

const CONTENT_UNREAD: Detail = {
  label: 'Content',
  value: 'Not verified',
  note: 'Each file is verified as it is read.',
};

function detailsOf(status: ArchiveStatus, path: string): Detail[] {
  const { trail, phase, storedBytes, contentBytes, compression, formats, findings } = status;
  const size = (label: string, bytes: number): Detail => ({
    label,
    value: countOf(bytes, 'byte'),
    note: bytes < 1000 ? undefined : formatSize(bytes),
  });
  // Other formats compress their entries themselves.
  const isTar = status.format === 'tar';
  const { label: container, hasDirectory = false } = ARCHIVE_FORMATS[status.format];
  const ratio =
    phase === 'done' && (compression.length > 0 || !isTar) ? contentBytes / storedBytes : 1;
  const times = ratio < 9.95 ? ratio.toFixed(1) : formatCount(Math.round(ratio));
  const found = (['error', 'warning', 'note'] as const).flatMap((severity) => {
    const groups = findings.filter((group) => group.severity === severity);
    const count = groups.reduce((sum, group) => sum + group.count, 0);
    return count === 0 ? [] : countOf(count, severity);
  });
  return [
    { label: 'Name', value: status.name },
    trail.length > 1
      ? { label: 'Inside', value: trail.slice(0, -1).join(' › ') }
      : { label: 'Location', value: path },
    size('File size', storedBytes),
    size('Unpacked', contentBytes),
    { label: 'Entries', value: formatCount(status.entries), note: COVERAGE[phase] },
    {
      label: 'Compression',
      value: compression.join(' + ') || (isTar ? 'None' : 'The format’s own'),
      note: ratio >= 1.1 ? `${times} times smaller` : undefined,
    },
    {
      label: 'Format',
      value: formats.join(', ') || 'Not known yet',
      note: isTar || formats.includes(container) ? undefined : container,
    },
    { label: 'Findings', value: found.join(', ') || 'None', note: COVERAGE[phase] },
    ...(hasDirectory ? [CONTENT_UNREAD] : []),
  ];
}
