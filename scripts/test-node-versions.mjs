// npm run test:node [-- VERSION... [-- VITEST_ARGUMENT...]]: the tests that need no window, on
// other versions of Node.
import { delimiter, join } from 'node:path';
import { notify, run, script } from './commands.mjs';
import { PROJECT } from './project.mjs';
import { setUp } from './setup.mjs';
import { PEER_PROGRAMS, TEST_PROGRAMS, tryPrograms } from './system-packages.mjs';

const args = process.argv.slice(2);
const versionsEnd = args.includes('--') ? args.indexOf('--') : args.length;
const versions = versionsEnd > 0 ? args.slice(0, versionsEnd) : ['22', '24', '26'];

await script(async () => {
  tryPrograms({ ...PEER_PROGRAMS, ...TEST_PROGRAMS });
  setUp();
  const { condaForge } = await import('./conda-forge.mjs');
  for (const version of versions) {
    const bin = join(condaForge([`nodejs=${version}`]), process.platform === 'win32' ? '' : 'bin');
    const node = join(bin, 'node');
    // With that Node first on the path, the tests' child processes run on it too.
    const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH ?? ''}` };
    notify(`Node ${run(node, ['--version'], { stdio: ['ignore', 'pipe', 'inherit'] })}`);
    const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...args.slice(versionsEnd + 1)];
    run(node, vitest, { cwd: PROJECT, env });
  }
});
