// npm run test:desktop [-- PLAYWRIGHT_ARGUMENT...]: does the main journeys on a desktop of its own,
// with a window manager, a file manager, GTK's dialogs and a real pointer.
import { DESKTOP_PROGRAMS } from '../test/desktop/support/programs.mjs';
import { npm, script } from './commands.mjs';
import { PROJECT } from './project.mjs';
import { setUp } from './setup.mjs';
import { ensurePrograms } from './system-packages.mjs';

await script(() => {
  if (process.platform !== 'linux') throw new Error('These tests run on Linux only.');
  ensurePrograms(DESKTOP_PROGRAMS);
  setUp();
  const playwright = ['playwright', 'test', '--config', 'test/desktop', ...process.argv.slice(2)];
  npm(['exec', '--', ...playwright], { cwd: PROJECT });
});
