// npm run test:node [-- VERSION...]: the tests that need no window, on other versions of Node.
import { notify, npm, script } from './commands.mjs';
import { setUp } from './setup.mjs';
import { ensurePrograms, PEER_PROGRAMS } from './system-packages.mjs';

await script(() => {
  ensurePrograms(PEER_PROGRAMS);
  setUp();
  for (const version of process.argv.length > 2 ? process.argv.slice(2) : ['22', '24']) {
    // This puts that Node first on the path, so the tests' child processes run on it too.
    const withNode = ['exec', '--yes', `--package=node@${version}`, '--', 'node'];
    notify(`Node ${npm([...withNode, '--version'], { stdio: ['ignore', 'pipe', 'inherit'] })}`);
    npm([...withNode, 'node_modules/vitest/vitest.mjs', 'run']);
  }
});
