import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';

/** The file manager's entries ask for these actions, each by the switch of the same name. */
const MENU_ACTIONS = ['extract-here', 'create'] as const;

/** Describes what one launch asks of the app. A second launch hands it to the first. */
export const launchRequest = z.object({
  action: z.enum(['open', ...MENU_ACTIONS]),
  paths: z.array(z.string()),
});

export type LaunchRequest = z.infer<typeof launchRequest>;

function switchesEnd(args: readonly string[]): number {
  return args.includes('--') ? args.indexOf('--') : args.length;
}

/** Reads what a command line asks for, with absolute paths. Chromium's switches are passed over. */
export function parseLaunch(argv: readonly string[], workingFolder: string): LaunchRequest {
  const args = argv.slice(1);
  const end = switchesEnd(args);
  const action = MENU_ACTIONS.find((name) => args.slice(0, end).includes(`--${name}`)) ?? 'open';
  const paths = args
    .filter((arg, at) => arg !== '' && (at > end || !arg.startsWith('-')))
    .map((arg) => (arg.startsWith('file://') ? fileURLToPath(arg) : resolve(workingFolder, arg)));
  return { action, paths };
}

/** Gives the arguments of the `tarsier` command, if a package's launcher has asked for that. */
export function commandArguments(argv: readonly string[]): string[] | undefined {
  const end = switchesEnd(argv);
  return argv.slice(0, end).includes('--run-command') ? argv.slice(end + 1) : undefined;
}
