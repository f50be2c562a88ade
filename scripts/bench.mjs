// npm run bench [-- --help]
import { join } from 'node:path';
import { script } from './commands.mjs';
import { PROJECT } from './project.mjs';
import { setUp } from './setup.mjs';
import { ensurePrograms, PEER_PROGRAMS, TEST_PROGRAMS } from './system-packages.mjs';

await script(async () => {
  const { getfacl, getfattr, setcap } = TEST_PROGRAMS;
  ensurePrograms({ ...PEER_PROGRAMS, getfacl, getfattr, setcap, time: 'time' });
  setUp();
  // The benchmark is TypeScript, which Node 20 cannot run by itself.
  const { runnerImport } = await import('vite');
  await runnerImport(join(PROJECT, 'test/bench/index.ts'));
});
