import type { ReactNode } from 'react';
import { isDamage, type Failure } from '../../shared/failure.js';
import { countOf, formatCount, formatSize } from '../../shared/format.js';
import type { ArchiveStatus, LostRange } from '../../shared/ipc/browse-calls.js';
import { api } from '../ipc/api.js';
import { perform } from '../state/announcements.js';
import { Banner } from '../ui/banner.js';
import { Button } from '../ui/button.js';
import { DiskBanners } from './disk-banners.js';

const LISTED_RANGES = 3;

/**
 * Shows what the user must know about the archive as a whole, above the entries that could be read.
 */
export function ArchiveBanners({ status }: { status: ArchiveStatus }): ReactNode {
  const { failure, entries, lost, phase, diskChange, warnings } = status;
  return (
    <>
      <DiskBanners change={diskChange} />
      {failure && entries > 0 && (
        <Banner tone="error" actions={<SalvageButton failure={failure} status={status} />}>
          {failure.message} Before that, {countOf(entries, 'entry', 'entries')} could be read.
        </Banner>
      )}
      {warnings.map((warning) => (
        <Banner key={warning} tone="warning">
          {warning}
        </Banner>
      ))}
      {lost && phase === 'done' && lost.length > 0 && (
        <Banner tone="warning">{describeLosses(lost)}</Banner>
      )}
    </>
  );
}

/** Offers to salvage a damaged archive, unless that has been tried. */
export function SalvageButton(props: { failure: Failure; status: ArchiveStatus }): ReactNode {
  const { lost, changedOnDisk } = props.status;
  if (!isDamage(props.failure) || lost !== undefined || changedOnDisk) return null;
  return (
    <Button title="Look past the damage for more entries" onClick={() => perform(api.salvage())}>
      Salvage
    </Button>
  );
}

function describeLosses(lost: readonly LostRange[]): string {
  const cut = lost.find(({ amountUnknown }) => amountUnknown === 'cut-off');
  const others = lost.filter((range) => range !== cut);
  return [
    'This is what could be salvaged.',
    others.length > 0 && describeRanges(others),
    cut &&
      'The archive is cut off: all that followed is missing, and how much that was cannot be known.',
  ]
    .filter(Boolean)
    .join(' ');
}

function describeRanges(lost: readonly LostRange[]): string {
  const bytes = lost.reduce((sum, { start, end }) => sum + end - start, 0);
  const ranges = lost
    .slice(0, LISTED_RANGES)
    .map(({ start, end }) => `${formatCount(start)} to ${formatCount(end)}`);
  if (lost.length > LISTED_RANGES) ranges.push(countOf(lost.length - LISTED_RANGES, 'more range'));
  const isKnown = bytes > 0 && lost.every(({ amountUnknown }) => amountUnknown === undefined);
  const amount = isKnown ? formatSize(bytes) : 'An unknown amount';
  return `${amount} was lost: bytes ${ranges.join('; ')}.`;
}
