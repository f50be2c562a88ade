// This file loads what the packages take from the app's own source. That is TypeScript, which Node
// 20 cannot run by itself.
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { PROJECT } from '../project.mjs';

/** Gives the manual page and the completions, each by its path under `share`. */
export async function manualFiles() {
  /** @type {{ module: typeof import('../../electron/cli/manual/index.js') }} */
  const { module } = await runnerImport(join(PROJECT, 'electron/cli/manual/index.ts'));
  return module.manualFiles(new Date());
}

/** Gives the MIME types of tarballs, and of the other archives that the app opens. */
export async function mimeTypes() {
  /** @type {{ module: typeof import('../../shared/compression.js') }} */
  const compression = await runnerImport(join(PROJECT, 'shared/compression.ts'));
  /** @type {{ module: typeof import('../../shared/archive-format.js') }} */
  const formats = await runnerImport(join(PROJECT, 'shared/archive-format.ts'));
  const tarballs = compression.module.TARBALL_MIME_TYPES;
  const others = Object.values(formats.module.ARCHIVE_FORMATS)
    .flatMap((format) => format.mimeTypes)
    .filter((type) => !tarballs.includes(type));
  return { tarballs, others };
}
