import { type Command, Option } from 'commander';
import { LINK_MODES, UNSAFE_MODES } from '../../shared/extraction.js';
import { ARCHIVE, ENCODING, EXCLUDE, lazily, PATHS, SALVAGE, wholeNumber } from './flags.js';

/** Declares `extract` and `rollback`. */
export function declareExtractingCommands(program: Command): void {
  program
    .command('extract')
    .description('extract into one new folder, or into an empty one')
    .argument(...ARCHIVE)
    .argument(...PATHS)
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
    .option(
      '--preserve',
      'restore exact modes, pipes, extended attributes and ACLs and, as root, owners, setuid bits and devices',
    )
    .option('--numeric-owner', 'with --preserve, go by the numbers of owners and not their names')
    .option('--strip-components <n>', 'drop this many leading folders from each name', wholeNumber)
    .option(...EXCLUDE)
    .option(...SALVAGE)
    .option(...ENCODING)
    .action(lazily(() => import('./commands/extract.js')));

  program
    .command('rollback')
    .description('undo an extraction that failed or was stopped')
    .argument('<dir>', 'the folder that was being extracted into')
    .action(lazily(() => import('./commands/rollback.js')));
}
