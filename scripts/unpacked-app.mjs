// npm run package:unpacked [-- FOLDER]: the desktop app as a plain folder, from what is built.
// Unlike an installer it is not for release, so it may run on the fallback Electron.
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build, DIR_TARGET, Platform } from 'electron-builder';
import { script } from './commands.mjs';
import { electronRuntime } from './electron-runtime.mjs';
import { PROJECT } from './project.mjs';

await script(async () => {
  const runtime = await electronRuntime();
  await build({
    projectDir: PROJECT,
    targets: Platform.current().createTarget(DIR_TARGET),
    config: {
      directories: { output: resolve(process.argv[2] ?? join(PROJECT, 'release')) },
      electronDist: runtime.folder,
      electronVersion: runtime.version,
      // A runtime comes with an app of its own, which starts whichever app it is given.
      afterExtract: ({ appOutDir }) => {
        for (const name of ['app', 'default_app.asar']) {
          rmSync(join(appOutDir, 'resources', name), { recursive: true, force: true });
        }
      },
    },
  });
});
