import type { CommandDefinition, OptionDefinition, Value } from './definition.js';

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function offering({ name, offer }: Value): string {
  if (offer === 'files') return `:${name}:_files`;
  if (offer === 'folders') return `:${name}:_files -/`;
  // This only names what is due, and lets flags be offered for a word that begins with a dash.
  if (offer === 'nothing') return `:${name}:_guard "^-*" ${name}`;
  return `:${name}:(${offer.join(' ')})`;
}

function optionSpecs({ flags, value, summary }: OptionDefinition): string[] {
  const explanation = `[${summary.replace(/[\\[\]]/g, '\\$&')}]`;
  return flags.map((flag) => {
    if (value === undefined) return `(${flags.join(' ')})${flag}${explanation}`;
    // The definition does not say which options may be repeated, and the command refuses none.
    return `*${flag}${flag.startsWith('--') ? '=' : '+'}${explanation}${offering(value)}`;
  });
}

function call(command: CommandDefinition, first: string[] = []): string {
  const specs = [
    ...command.options.flatMap(optionSpecs),
    ...first,
    ...command.arguments.map((each) => (each.isRepeated ? '*' : '') + offering(each)),
  ];
  return ['_arguments -s -S :', ...specs.map(quoted)].join(' \\\n      ');
}

/** Writes a function for zsh's completion system. */
export function zshCompletion(program: CommandDefinition): string {
  const commands = program.commands.map(({ name, description }) =>
    quoted(`${name}:${description}`),
  );
  const cases = program.commands.map(
    (command) => `  ${command.name})
    shift words
    ((CURRENT--))
    ${call(command)}
    ;;
`,
  );
  return `#compdef tarsier
# Completion of tarsier for zsh, generated from the command's definition.

_tarsier_first() {
  local -a known=(
    ${commands.join('\n    ')}
  )
  local result=1
  ((CURRENT == 2)) && _describe -t commands command known && result=0
  _files && result=0
  return result
}

local subcommand
((CURRENT > 2)) && subcommand=$words[2]
case $subcommand in
${cases.join('')}  *)
    ${call(program, [': :_tarsier_first'])}
    ;;
esac
`;
}
