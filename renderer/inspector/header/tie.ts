import type { HeaderField } from '../../../shared/header-view.js';

const TINTS = 6;

/** What ties an element to a field: the pointer finds the field by it, and the styles its tint. */
export function tie(
  fields: readonly HeaderField[],
  index: number,
  active: number | undefined,
): Record<string, string | number | boolean> {
  return {
    'data-field': index,
    'data-tint': fields[index]?.isFiller === true ? 'none' : index % TINTS,
    'data-active': index === active,
  };
}

/** The field that an event happened on, if any. */
export function fieldAt(target: EventTarget): number | undefined {
  const index = (target as Element).closest('[data-field]')?.getAttribute('data-field');
  return typeof index === 'string' ? Number(index) : undefined;
}
