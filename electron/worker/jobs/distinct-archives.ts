import { basename } from 'node:path';
import { systemCode } from '../../engine/base/index.js';
import { fs } from '../../engine/io/index.js';
import { partsOf } from '../../engine/read/index.js';
import type { Handler } from '../call.js';

const BY_NAME = new Intl.Collator('en', { numeric: true });

export const partsOfArchive: Handler<'partsOfArchive'> = ({ path }) => partsOf(path);

export const distinctArchives: Handler<'distinctArchives'> = ({ paths }) => {
  const taken = new Set<string>();
  const distinct = paths.toSorted(BY_NAME.compare).filter((path) => {
    if (taken.has(path)) return false;
    for (const part of partsOf(path)) taken.add(part);
    return true;
  });
  // Numbers and dates give an order. Names such as `daily` and `full` do not, so the times must.
  const patterns = new Set(distinct.map((path) => basename(path).replace(/\d+/g, '0')));
  if (patterns.size === 1) return distinct;
  return distinct.sort((a, b) => modifiedAt(a) - modifiedAt(b));
};

function modifiedAt(path: string): number {
  try {
    return fs.statSync(path).mtimeMs;
  } catch (error) {
    // The window that opens the file will say what is wrong with it.
    if (systemCode(error) === undefined) throw error;
    return 0;
  }
}
