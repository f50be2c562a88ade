// This file holds what the declarations of several commands have in common.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Action, runAction } from './job.js';

/** Each command's code is loaded only when it runs, which keeps the others quick to start. */
export function lazily<Args extends unknown[]>(
  load: () => Promise<{ run: Action<Args> }>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await runAction(async (job) => (await load()).run(job, ...args));
  };
}

export function wholeNumber(value: string): number {
  if (!/^\d{1,9}$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** These commands can read several archives as one. */
const STACK_COMMANDS = ['list', 'cat', 'check', 'grep', 'diff', 'extract', 'convert'];

export function declareStackFlags(program: Command): void {
  for (const command of program.commands) {
    if (STACK_COMMANDS.includes(command.name())) addStackFlags(command);
  }
}

function addStackFlags(command: Command): void {
  command
    .option('--with <archive>', 'lay this archive over the first; may be repeated', repeated)
    .option('--image', 'read a saved container image as its file system')
    .addOption(
      new Option('--tag <name>', 'which image: a tag, a platform, or TAG@PLATFORM').implies({
        image: true,
      }),
    );
}

export const ARCHIVE = [
  '<archive>',
  'a tarball, a zip or another archive, or - for standard input',
] as const;
export const PATHS = [
  '[path...]',
  'only these entries or globs, and what is beneath them',
] as const;
export const EXCLUDE = [
  '--exclude <glob>',
  'leave out what matches; may be repeated',
  repeated,
] as const;
export const JSON_LINES = ['--json', 'print one JSON object per line'] as const;
export const SALVAGE = ['--salvage', 'go on after damage, and say what was lost'] as const;
export const ENCODING = [
  '--encoding <name>',
  'the encoding of names: GBK, Shift-JIS, KOI8-R…',
] as const;
export const BASE = [
  '-C, --directory <base>',
  'the folder that the paths are relative to; each of several is for those after it',
] as const;
export const LEVEL = ['--level <n>', 'the compression level', wholeNumber] as const;
export const FORCE = ['--force', 'replace the output if it exists'] as const;

/** Reads a size as `split` does: `k` and `KiB` are 1,024 bytes, and `kB` is 1,000. */
function byteSize(value: string): number {
  const [, amount, prefix, unit = ''] =
    /^(\d+(?:\.\d+)?)(?:([kmgt])(i?b)?)?$/.exec(value.toLowerCase()) ?? [];
  const power = prefix === undefined ? 0 : 'kmgt'.indexOf(prefix) + 1;
  const bytes = Math.floor(Number(amount) * (unit === 'b' ? 1000 : 1024) ** power);
  if (bytes >= 1 && Number.isSafeInteger(bytes)) return bytes;
  throw new InvalidArgumentError('It must be a size, such as 50k, 700M or 4G.');
}

export const SPLIT = [
  '--split <size>',
  'write OUT.001, OUT.002… of this size: 50k, 700M, 4G',
  byteSize,
] as const;
