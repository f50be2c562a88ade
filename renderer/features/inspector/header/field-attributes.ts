import type { HeaderField } from '../../../../shared/header-view.js';

const TINTS = 6;

/** Marks an element as part of a field, so that the pointer can find it and the styles tint it. */
export function fieldAttributes(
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

/** Returns the field that an event happened on, if any. */
export function fieldAt(target: EventTarget): number | undefined {
  const index = (target as Element).closest('[data-field]')?.getAttribute('data-field');
  return typeof index === 'string' ? Number(index) : undefined;
}
