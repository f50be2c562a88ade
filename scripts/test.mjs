// npm test
import { npm, script } from './commands.mjs';
import { hasDisplay } from './display.mjs';
import { setUp } from './setup.mjs';
import { ensurePrograms, PEER_PROGRAMS } from './system-packages.mjs';

await script(async () => {
  // All that could be missing is looked for first, not minutes into the run.
  const display = hasDisplay() ? undefined : { Xvfb: 'xvfb' };
  ensurePrograms({ ...PEER_PROGRAMS, ...display, xwininfo: 'x11-utils' });
  setUp();
  await (await import('./electron-runtime.mjs')).electronRuntime();
  npm(['exec', '--', 'vitest', 'run']);
  npm(['exec', '--', 'playwright', 'test']);
});
