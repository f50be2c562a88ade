import type {
  ArgumentDefinition,
  CommandDefinition,
  OptionDefinition,
  Value,
} from './definition.js';

/** Escapes text so that roff shows it unchanged, whichever encoding the formatter expects. */
function escaped(text: string): string {
  return text
    .replaceAll('\\', '\\e')
    .replaceAll('-', '\\-')
    .replace(/[^\0-\x7f]/gu, (character) => {
      const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
      return `\\[u${code.padStart(4, '0')}]`;
    })
    .replace(/^[.']/gm, '\\&$&');
}

const bold = (text: string): string => `\\fB${escaped(text)}\\fR`;
const italic = (text: string): string => `\\fI${escaped(text)}\\fR`;

function sentence(text: string): string {
  return escaped(text.charAt(0).toUpperCase() + text.slice(1).replace(/\.?$/, '.'));
}

function valueUsage({ name, isRepeated }: Value): string {
  return italic(name) + (isRepeated ? '...' : '');
}

function argumentUsage(argument: ArgumentDefinition): string {
  return argument.isRequired ? valueUsage(argument) : `[${valueUsage(argument)}]`;
}

function usage(words: string, command: CommandDefinition): string {
  const options = command.options.length > 0 ? [`[${italic('options')}]`] : [];
  return [bold(words), ...options, ...command.arguments.map(argumentUsage)].join(' ');
}

function optionItem({ flags, value, description }: OptionDefinition): string[] {
  const term = flags.map(bold).join(', ') + (value === undefined ? '' : ` ${valueUsage(value)}`);
  return ['.TP', term, sentence(description)];
}

function commandSection(program: CommandDefinition, command: CommandDefinition): string[] {
  // What holds for every command is said once, for the program.
  const isShared = ({ flags }: OptionDefinition): boolean => flags.includes('--help');
  return [
    `.SS ${escaped(command.name)}`,
    usage(`${program.name} ${command.name}`, command),
    '.PP',
    sentence(command.description),
    ...command.arguments
      .filter(({ description }) => description !== '')
      .flatMap(({ name, description }) => ['.TP', italic(name), sentence(description)]),
    ...command.options.filter((option) => !isShared(option)).flatMap(optionItem),
    ...command.notes
      .filter((note) => !program.notes.includes(note))
      .flatMap((note) => ['.PP', escaped(note)]),
  ];
}

/** A note such as "Exit status: 0 done" is a section with its own heading. */
function noteSection(note: string): string[] {
  const [, heading = 'Notes', text = note] = /^([\w ]{1,20}):\s+(.*)$/s.exec(note) ?? [];
  return [`.SH ${heading.toUpperCase()}`, escaped(text)];
}

export function manPage(program: CommandDefinition, version: string, date: Date): string {
  const { name, description, commands } = program;
  const summary = description.replace(/\. .*/s, '').replace(/^./, (first) => first.toLowerCase());
  return [
    `.TH ${name.toUpperCase()} 1 ${date.toISOString().slice(0, 10)} "${name} ${version}"`,
    // A flag that is broken or stretched over a line cannot be searched for.
    '.nh',
    '.ad l',
    '.SH NAME',
    `${name} \\- ${escaped(summary)}`,
    '.SH SYNOPSIS',
    usage(name, program),
    ...commands.flatMap((command) => ['.br', usage(`${name} ${command.name}`, command)]),
    '.SH DESCRIPTION',
    escaped(description),
    '.PP',
    'The window runs in Chromium\\(aqs sandbox, except for root, who is told so.',
    'A command shows no page, and so starts no sandbox; it needs no display either.',
    '.SH OPTIONS',
    ...program.options.flatMap(optionItem),
    '.SH COMMANDS',
    ...commands.flatMap((command) => commandSection(program, command)),
    ...program.notes.flatMap(noteSection),
    '.SH SEE ALSO',
    '.BR tar (1)',
    '.PP',
    `The whole manual is installed in ${italic(`share/doc/${name}`)}, under ${italic('/usr')} on Debian.`,
    '',
  ].join('\n');
}
