import { Command, InvalidArgumentError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { WRITE_FORMATS } from '../../shared/entry-kind.js';
import { LINK_MODES, UNSAFE_MODES } from '../../shared/extraction.js';
import { visibleText } from '../../shared/visible-text.js';
import { PLATFORMS } from '../engine/model/index.js';
import type { Change, Flags as EditFlags } from './commands/edit.js';
import { type Action, runAction } from './job.js';

/** Each command's code is loaded only when it runs, which keeps the others quick to start. */
function lazily<Args extends unknown[]>(
  load: () => Promise<{ run: Action<Args> }>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await runAction(async (job) => (await load()).run(job, ...args));
  };
}

function wholeNumber(value: string): number {
  if (!/^\d{1,9}$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
}

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

const ARCHIVE = ['<archive>', 'a tar archive in any compression, or - for standard input'] as const;
const JSON_LINES = ['--json', 'print one JSON object per line'] as const;
const SALVAGE = ['--salvage', 'go on after damage, and say what was lost'] as const;
const ENCODING = ['--encoding <name>', 'the encoding of names: GBK, Shift-JIS, KOI8-R…'] as const;
const BASE = ['-C, --directory <base>', 'the folder that the paths are relative to'] as const;
const LEVEL = ['--level <n>', 'the compression level', wholeNumber] as const;
const FORCE = ['--force', 'replace the output if it exists'] as const;

export const program = new Command('tarsier')
  .description(
    'Look inside, check, extract and create tar archives. Without a command, opens the window.',
  )
  .version(manifest.version)
  .usage('[archive...] | <command> [options]')
  .argument('[archive...]')
  .helpCommand(true)
  .enablePositionalOptions()
  .exitOverride()
  .configureOutput({
    outputError: (text, write) => {
      const lines = text
        .replace(/^error: /, '')
        .trim()
        .split('\n');
      write(`tarsier: ${visibleText(lines.join(' '))}\n`);
    },
  })
  .addHelpText('afterAll', '\nExit status: 0 done; 1 done, with something to look at; 2 failed.')
  .action(lazily(() => import('./commands/window.js')));

program
  .command('list')
  .description('list the entries')
  .argument(...ARCHIVE)
  .option('-l, --long', 'show the permissions, owner, size and time too')
  .option(...JSON_LINES)
  .option('--sha256', 'hash the content of each file')
  .option(...SALVAGE)
  .option(...ENCODING)
  .action(lazily(() => import('./commands/list.js')));

program
  .command('cat')
  .description('write the content of one file to standard output')
  .argument(...ARCHIVE)
  .argument('<path>', 'the file’s path in the archive; links are followed')
  .option('--no-cache', 'neither use nor keep an index of the archive')
  .option(...ENCODING)
  .action(lazily(() => import('./commands/cat.js')));

program
  .command('check')
  .description('report on security, the top-level folder and portability')
  .argument(...ARCHIVE)
  .option(...JSON_LINES)
  .option('--root <name>', 'the one top-level folder that it should have')
  .option('--strict', 'exit with 1 for notes too')
  .addOption(new Option('--platform <name>', 'judge security for this system').choices(PLATFORMS))
  .option(...ENCODING)
  .action(lazily(() => import('./commands/check.js')));

program
  .command('extract')
  .description('extract into one new folder, or into an empty one')
  .argument(...ARCHIVE)
  .argument('[path...]', 'only these entries, and what is beneath them')
  .option('-C, --directory <dir>', 'an empty or new folder to extract into')
  .addOption(
    new Option('--unsafe <mode>', 'what becomes of unsafe entries')
      .choices(UNSAFE_MODES)
      .default('stop'),
  )
  .addOption(
    new Option('--links <mode>', 'make links, or copies of their targets')
      .choices(LINK_MODES)
      .default('keep'),
  )
  .option('--strip-components <n>', 'drop this many leading folders from each name', wholeNumber)
  .option(...SALVAGE)
  .option(...ENCODING)
  .action(lazily(() => import('./commands/extract.js')));

program
  .command('rollback')
  .description('undo an extraction that failed or was stopped')
  .argument('<dir>', 'the folder that was being extracted into')
  .action(lazily(() => import('./commands/rollback.js')));

program
  .command('create')
  .description('pack files and folders')
  .argument('<out>', 'its name decides the compression; - is a plain tar on standard output')
  .argument('<path...>', 'the files and folders to pack')
  .option(...BASE)
  .option('--exclude <glob>', 'leave out what matches; may be repeated', repeated)
  .option('--gitignore', 'leave out .git and what .gitignore files list')
  .option('--root <name>', 'wrap everything in one folder')
  .option('--preserve', 'keep modes, owners, hard links, pipes, devices and exact times')
  .option('--reproducible', 'give the same bytes for the same content')
  .addOption(new Option('--format <name>', 'the header format').choices(WRITE_FORMATS))
  .option(...LEVEL)
  .option(...FORCE)
  .action(lazily(() => import('./commands/create.js')));

program
  .command('grep')
  .description('search the content of the files')
  .argument('<pattern>', 'a regular expression, as JavaScript writes them')
  .argument(...ARCHIVE)
  .option('-i, --ignore-case', 'let capitals and small letters match each other')
  .option('-F, --fixed-strings', 'take the pattern as plain text')
  .option('-l, --files-with-matches', 'print only the names of the files')
  .action(lazily(() => import('./commands/grep.js')));

program
  .command('diff')
  .description('compare two archives, or an archive with a folder')
  .argument('<a>', 'an archive, a folder, or - for standard input')
  .argument('<b>', 'the same')
  .option(...JSON_LINES)
  .option('-q, --brief', 'leave out the changed lines')
  .option('--times', 'compare times; the default between two archives')
  .option('--no-times', 'leave times out; the default against a folder')
  .option('--owners', 'compare owners; the default between two archives')
  .option('--no-owners', 'leave owners out; the default against a folder')
  .option('--no-modes', 'leave permissions out')
  .action(lazily(() => import('./commands/diff.js')));

// Commander gathers each option by itself, and the order among the three matters.
const changes: Change[] = [];
const change = (type: Change['type']) => (value: string) => void changes.push({ type, value });

program
  .command('edit')
  .description('add, remove and rename entries, in the order given')
  .argument('<archive>', 'a tar archive in any compression')
  .option(...BASE)
  .option('--add <path>', 'a file or folder to add; a file replaces its namesake', change('add'))
  .option('--remove <path>', 'an entry to remove, with all beneath it', change('remove'))
  .option(
    '--rename <old=new>',
    'rename or move; a final / means into that folder',
    change('rename'),
  )
  .option(...ENCODING)
  .action((archive: string, flags: EditFlags) =>
    lazily(() => import('./commands/edit.js'))(archive, changes, flags),
  );

program
  .command('convert')
  .description('copy into another compression, or make a portable copy')
  .argument('<in>', ARCHIVE[1])
  .argument('<out>', 'its name decides the compression; - is a plain tar on standard output')
  .option('--portable', 'mend all that would not unpack alike everywhere, and list the changes')
  .option(...ENCODING)
  .option(...LEVEL)
  .option(...FORCE)
  .action(lazily(() => import('./commands/convert.js')));
