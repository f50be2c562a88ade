// npm start [-- ARCHIVE...]
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { script } from './commands.mjs';
import { hasDisplay } from './display.mjs';
import { PROJECT } from './project.mjs';
import { setUp } from './setup.mjs';

await script(() => {
  setUp();
  if (!hasDisplay()) {
    throw new Error(
      'There is no display to open a window on. The command line is built and needs none: run “node dist/cli.js --help”.',
    );
  }
  const args = [join(PROJECT, 'dist/cli.js'), ...process.argv.slice(2)];
  // npm moves to the project's folder, but the user named archives from their own.
  const { status } = spawnSync(process.execPath, args, {
    cwd: process.env.INIT_CWD,
    stdio: 'inherit',
  });
  process.exitCode = status ?? 2;
});
