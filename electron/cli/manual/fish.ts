import { type CommandDefinition, flagsWithValues, type Offer } from './definition.js';

const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

function offering(offer: Offer): string {
  if (offer === 'files') return '-F';
  if (offer === 'folders') return `-f -a '(__fish_complete_directories (commandline -ct) "")'`;
  return offer === 'nothing' ? '-f' : `-f -a ${quoted(offer.join(' '))}`;
}

function optionRules(command: CommandDefinition, condition: string): string[] {
  return command.options.map(({ flags, value, summary }) => {
    const names = flags.map((flag) =>
      flag.replace(/^--?/, (dashes) => (dashes === '-' ? '-s ' : '-l ')),
    );
    const takes = value === undefined ? [] : ['-r', offering(value.offer)];
    return ['-n', quoted(condition), ...names, ...takes, '-d', quoted(summary)].join(' ');
  });
}

function commandRules(command: CommandDefinition): string[] {
  const condition = `__tarsier_using ${command.name}`;
  const place = `(__tarsier_place ${flagsWithValues(command).join(' ')})`;
  return [
    ...optionRules(command, condition),
    ...command.arguments.map(({ offer, isRepeated }, at) => {
      const test = `${condition}; and test ${place} ${isRepeated ? '-ge' : '-eq'} ${at}`;
      return `-n ${quoted(test)} ${offering(offer)}`;
    }),
  ];
}

/** Writes a file of completions for fish. */
export function fishCompletion(program: CommandDefinition): string {
  const isFirst = quoted('test (count (commandline -opc)) -eq 1');
  const rules = [
    `-n '__tarsier_using $__tarsier_commands' -f`,
    ...program.commands.map(
      ({ name, description }) => `-n ${isFirst} -a ${name} -d ${quoted(description)}`,
    ),
    ...optionRules(program, 'not __tarsier_using $__tarsier_commands'),
    ...program.commands.flatMap(commandRules),
  ];
  return `# Completion of tarsier for fish, generated from the command's definition.

set -g __tarsier_commands ${program.commands.map(({ name }) => name).join(' ')}

function __tarsier_using
    set -l words (commandline -opc)
    contains -- "$words[2]" $argv
end

# Prints how many arguments stand before the cursor, or -1 where an option's value is due. It is
# given the flags that take a value.
function __tarsier_place
    set -l place 0
    set -l expecting any
    for word in (commandline -opc)[3..]
        if test $expecting = value
            set expecting any
        else if test $expecting = arguments; or test "$word" = -; or not string match -q -- '-*' $word
            set place (math $place + 1)
        else if test "$word" = --
            set expecting arguments
        else if contains -- $word $argv
            set expecting value
        end
    end
    test $expecting = value; and set place -1
    echo $place
end

${rules.map((rule) => `complete -c tarsier ${rule}\n`).join('')}`;
}
