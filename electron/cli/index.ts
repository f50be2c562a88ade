import { CommanderError } from 'commander';
import { fs } from '../engine/io/index.js';
import { EXIT } from './exit-status.js';
import { program } from './program.js';

/** Stops with a hint if the arguments were meant for tar. */
async function refuseTarStyle(args: readonly string[]): Promise<void> {
  const [first] = args;
  if (first === undefined || program.commands.some((command) => command.name() === first)) return;
  // An archive that is to be opened may have any name.
  if (fs.existsSync(first)) return;
  const hint = (await import('./tar-style.js')).tarStyleHint(args);
  if (hint !== undefined) program.error(hint);
}

try {
  await refuseTarStyle(process.argv.slice(2));
  // Left to itself, Commander counts the arguments differently inside Electron.
  await program.parseAsync(process.argv, { from: 'node' });
} catch (error) {
  // Commander has printed the help, the version or what is wrong with the arguments.
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.failed;
}
