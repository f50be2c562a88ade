// npm test
import { npm, script } from './commands.mjs';
import { setUp } from './setup.mjs';
import { ensurePrograms, PEER_PROGRAMS } from './system-packages.mjs';

await script(() => {
  ensurePrograms({ ...PEER_PROGRAMS, xwininfo: 'x11-utils' });
  setUp();
  npm(['exec', '--', 'vitest', 'run']);
  npm(['exec', '--', 'playwright', 'test']);
});
