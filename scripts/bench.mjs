// npm run bench [-- --help]
import { join } from 'node:path';
import { script } from './commands.mjs';
import { PROJECT } from './project.mjs';
import { setUp } from './setup.mjs';
import { ensurePrograms, PEER_PROGRAMS } from './system-packages.mjs';

await script(async () => {
  ensurePrograms({ ...PEER_PROGRAMS, time: 'time' });
  setUp();
  // The benchmark is TypeScript, which Node 20 cannot run by itself.
  const { runnerImport } = await import('vite');
  await runnerImport(join(PROJECT, 'test/bench/index.ts'));
});
