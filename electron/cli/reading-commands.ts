import { type Command, Option } from 'commander';
import { PLATFORMS } from '../engine/model/index.js';
import { ARCHIVE, ENCODING, EXCLUDE, JSON_LINES, lazily, PATHS, SALVAGE } from './flags.js';

/** Declares the commands that only read. */
export function declareReadingCommands(program: Command): void {
  program
    .command('list')
    .description('list the entries')
    .argument(...ARCHIVE)
    .argument(...PATHS)
    .option('-l, --long', 'show the permissions, owner, size and time too')
    .option(...JSON_LINES)
    .option('--sha256', 'hash the content of each file')
    .option(...EXCLUDE)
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
    .command('grep')
    .description('search the content of the files')
    .argument('<pattern>', 'a regular expression as for grep -E; JavaScript’s \\d works too')
    .argument(...ARCHIVE)
    .argument(...PATHS)
    .option('-i, --ignore-case', 'let capitals and small letters match each other')
    .option('-F, --fixed-strings', 'take the pattern as plain text')
    .option('-l, --files-with-matches', 'print only the names of the files')
    .option('--nested', 'also search compressed files and inner archives')
    .option(...EXCLUDE)
    .option(...ENCODING)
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
    .option('--xattrs', 'compare extended attributes and ACLs; the default between two archives')
    .option('--no-xattrs', 'leave those out; the default against a folder')
    .option('--no-modes', 'leave permissions out')
    .option('--encoding <name>', 'the encoding of the names that are not UTF-8')
    .action(lazily(() => import('./commands/diff.js')));
}
