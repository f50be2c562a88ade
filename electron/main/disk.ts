import type nodeFs from 'node:fs';
import { createRequire } from 'node:module';

/**
 * The user's files go through this `fs`, since Electron's `node:fs` takes any `*.asar` file for a
 * folder.
 */
export const fs = createRequire(import.meta.url)('original-fs') as typeof nodeFs;
