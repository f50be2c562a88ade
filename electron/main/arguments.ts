import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What a command line names, as absolute paths. Chromium's switches are passed over. */
export function archiveArguments(argv: readonly string[], workingFolder: string): string[] {
  const args = argv.slice(1);
  const switchesEnd = args.includes('--') ? args.indexOf('--') : args.length;
  return args
    .filter((arg, at) => arg !== '' && (at > switchesEnd || !arg.startsWith('-')))
    .map((arg) => (arg.startsWith('file://') ? fileURLToPath(arg) : resolve(workingFolder, arg)));
}
