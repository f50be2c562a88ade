// A desktop package has no Node, and its program refuses to act as one. So the `tarsier` command
// runs here, in the main process. Electron waits for the main script before it starts Chromium, and
// this ends the process first: no display is opened, and signals reach Node's handlers, not
// Chromium's.
import { pathToFileURL } from 'node:url';
import { builtFile } from './built-files.js';

const FAILED = 2;

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => {
    if (stream.writableLength === 0) resolve(undefined);
    else stream.once('error', resolve).write('', resolve);
  });
}

/** Ends the process, where Electron would show a dialog and go on. */
function crash(error: unknown): void {
  console.error(error);
  process.exit(FAILED);
}

export async function runCommand(args: readonly string[]): Promise<never> {
  process.on('uncaughtException', crash).on('unhandledRejection', crash);
  // Electron also stops waiting when Node's loop is empty, as it is while WebAssembly compiles.
  setInterval(() => undefined, 2 ** 30);
  const script = builtFile('cli.js');
  process.argv = [process.execPath, script, ...args];
  await import(pathToFileURL(script).href).catch(crash);
  await Promise.all([process.stdout, process.stderr].map(flushed));
  process.exit(process.exitCode ?? 0);
}
