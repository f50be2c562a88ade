import { CommanderError } from 'commander';
import { EXIT } from './exit-status.js';
import { program } from './program.js';

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed the help, the version or what is wrong with the arguments.
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.failed;
}
