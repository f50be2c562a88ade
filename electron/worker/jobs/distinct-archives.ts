import { partsOf } from '../../engine/read/index.js';
import type { Handler } from '../call.js';

export const distinctArchives: Handler<'distinctArchives'> = ({ paths }) => {
  const taken = new Set<string>();
  return paths.filter((path) => {
    if (taken.has(path)) return false;
    for (const part of partsOf(path)) taken.add(part);
    return true;
  });
};
