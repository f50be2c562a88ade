// npm test
import { npm, script } from './commands.mjs';
import { hasDisplay } from './display.mjs';
import { setUp } from './setup.mjs';
import { ensurePrograms, PEER_PROGRAMS, TEST_PROGRAMS, tryPrograms } from './system-packages.mjs';

await script(async () => {
  // All that could be missing is looked for first, not minutes into the run.
  tryPrograms({ ...PEER_PROGRAMS, ...TEST_PROGRAMS, xwininfo: 'x11-utils' });
  if (!hasDisplay()) ensurePrograms({ Xvfb: 'xvfb' });
  setUp();
  await (await import('./electron-runtime.mjs')).electronRuntime();
  npm(['exec', '--', 'vitest', 'run']);
  npm(['exec', '--', 'playwright', 'test', '--project=window', '--project=packaging']);
});
