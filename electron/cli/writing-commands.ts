import { type Command, Option } from 'commander';
import { OUTPUT_COMPRESSION_NAMES } from '../../shared/compression.js';
import { WRITE_FORMATS } from '../../shared/entry-kind.js';
import { ARCHIVE, BASE, ENCODING, FORCE, lazily, LEVEL, repeated, SPLIT } from './flags.js';

const OUT = ['<out>', 'its name decides the compression; - is standard output'] as const;

function compressOption(): Option {
  return new Option('--compress <name>', 'the compression, where the name does not say').choices([
    ...OUTPUT_COMPRESSION_NAMES,
    'none',
  ]);
}

/** Declares the commands that write an archive. */
export function declareWritingCommands(program: Command): void {
  program
    .command('create')
    .description('pack files and folders')
    .argument(...OUT)
    .argument('[path...]', 'the files and folders to pack')
    .option(...BASE)
    .option(
      '--files-from <file>',
      'also pack the paths that a file lists, one to a line; - is standard input',
    )
    .option('--null', 'those paths end in NUL, as from find -print0')
    .option('--exclude <glob>', 'leave out what matches; may be repeated', repeated)
    .option('--gitignore', 'leave out .git and what .gitignore files list')
    .option('--root <name>', 'wrap everything in one folder')
    .option('--preserve', 'keep modes, owners, hard links, pipes, devices and exact times')
    .option('--xattrs', 'store extended attributes, ACLs and capabilities')
    .option('--sparse', 'store holes as holes')
    .option('--follow-links', 'store what symlinks point to')
    .option('--keep-order', 'pack the paths in the order given')
    .option('--keep-going', 'leave out what cannot be read, and name each')
    .option('--reproducible', 'give the same bytes for the same content')
    .addOption(new Option('--format <name>', 'the header format').choices(WRITE_FORMATS))
    .addOption(compressOption())
    .option(...LEVEL)
    .option(...SPLIT)
    .option(...FORCE)
    .action(lazily(() => import('./commands/create.js')));

  program
    .command('edit')
    .description('add, remove and rename entries, in the order given')
    .argument('<archive>', 'a tar archive in any compression')
    .option(...BASE)
    .option('--add <path>', 'a file or folder to add; a file replaces its namesake')
    .option('--remove <path>', 'an entry to remove, with all beneath it')
    .option('--rename <old=new>', 'rename or move; a final / means into that folder')
    .option(...ENCODING)
    .action(lazily(() => import('./commands/edit.js')));

  program
    .command('convert')
    .description('copy into another compression, or make a portable copy')
    .argument('<in>', ARCHIVE[1])
    .argument(...OUT)
    .option('--portable', 'mend all that would not unpack alike everywhere, and list the changes')
    .option(...ENCODING)
    .addOption(compressOption())
    .option(...LEVEL)
    .option(...SPLIT)
    .option(...FORCE)
    .action(lazily(() => import('./commands/convert.js')));
}
