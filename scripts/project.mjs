import { dirname } from 'node:path';

/** The folder of package.json. That holds here and, once this is bundled, in dist/. */
export const PROJECT = dirname(import.meta.dirname);
