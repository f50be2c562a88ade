import { type Command, Option } from 'commander';
import { WRITE_FORMATS } from '../../shared/entry-kind.js';
import type { Change, EditFlags } from './commands/edit.js';
import { ARCHIVE, BASE, ENCODING, FORCE, lazily, LEVEL, repeated } from './flags.js';

/** Declares the commands that write an archive. */
export function declareWritingCommands(program: Command): void {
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
}
