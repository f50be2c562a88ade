import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { visibleText } from '../../shared/visible-text.js';
import { declareExtractingCommands } from './extracting-commands.js';
import { declareStackFlags, lazily } from './flags.js';
import { writeHelp } from './output.js';
import { declareReadingCommands } from './reading-commands.js';
import { declareWritingCommands } from './writing-commands.js';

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
    writeOut: writeHelp,
    outputError: (text, write) => {
      const lines = text
        .replace(/^error: /, '')
        .trim()
        .split('\n');
      write(`tarsier: ${visibleText(lines.join(' '))}\n`);
    },
  })
  .addHelpText(
    'afterAll',
    '\nEnvironment: TARSIER_PASSWORD opens an encrypted zip, in place of a prompt.',
  )
  .addHelpText('afterAll', '\nExit status: 0 done; 1 done, with something to look at; 2 failed.')
  .action(lazily(() => import('./commands/window.js')));

declareReadingCommands(program);
declareExtractingCommands(program);
declareWritingCommands(program);
declareStackFlags(program);
