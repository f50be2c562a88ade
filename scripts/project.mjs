import { dirname } from 'node:path';

/** This folder holds package.json. That is true here and, once this is bundled, in dist/. */
export const PROJECT = dirname(import.meta.dirname);
