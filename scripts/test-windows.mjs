// npm run test:windows [-- VITEST_ARGUMENT...]: runs the built command, the library and the
// window's worker on conda-forge's Windows Node, under Wine. Vitest itself stays on this system's
// Node.
import { npm, script } from './commands.mjs';
import { PROJECT } from './project.mjs';
import { setUp } from './setup.mjs';
import { ensurePrograms, PEER_PROGRAMS } from './system-packages.mjs';

await script(async () => {
  ensurePrograms(PEER_PROGRAMS);
  setUp();
  const { setUpWine } = await import('./wine.mjs');
  const { condaForge } = await import('./conda-forge.mjs');
  const env = {
    ...process.env,
    ...setUpWine(),
    // Node 24 does not start on Debian 12's Wine.
    TARSIER_WINDOWS_22: condaForge(['nodejs=22'], 'win-64'),
    TARSIER_WINDOWS_20: condaForge(['nodejs=20', 'libarchive', 'lz4-c', 'xz', 'zstd'], 'win-64'),
  };
  const vitest = ['vitest', 'run', '--mode=windows', ...process.argv.slice(2)];
  npm(['exec', '--', ...vitest], { cwd: PROJECT, env });
});
