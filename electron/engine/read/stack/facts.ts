// This file reads what the layout of a scanned stack tells a front.
import type { ArchiveLayout } from '../../../../shared/excerpt.js';
import type { Fate, StackFacts } from '../../../../shared/stack.js';
import type { StackDetails } from './stack.js';

type Layout = Pick<ArchiveLayout, 'format' | 'details'>;

/** Gives undefined for an archive whose layers do not replace and delete, or that has none. */
export function stackFactsOf(layout: Layout): StackFacts | undefined {
  return detailsOf(layout);
}

/** Where one layer is read alone, this says what a later layer did to one of its entries. */
export function fateOf(layout: Layout, entry: number): Fate | undefined {
  const fates = detailsOf(layout)?.fates;
  const [deletedBy = 0, replacedBy = 0] = [fates?.deletedBy[entry], fates?.replacedBy[entry]];
  if (deletedBy > 0) return { kind: 'deleted', layer: deletedBy };
  return replacedBy > 0 ? { kind: 'replaced', layer: replacedBy } : undefined;
}

function detailsOf({ format, details }: Layout): StackDetails | undefined {
  return format === 'stack' || format === 'image' ? (details as StackDetails) : undefined;
}
