// This file gives the command's definition as plain data, from which the manual page and the
// completions are written.
import type { Argument, Command, Option } from 'commander';

/** Says what a shell can offer for a value: these words, names from the disk, or nothing. */
export type Offer = readonly string[] | 'files' | 'folders' | 'nothing';

export interface Value {
  readonly name: string;
  readonly offer: Offer;
  /** Says whether any number of them may follow each other. */
  readonly isRepeated: boolean;
}

export interface OptionDefinition {
  /** The short flag comes first. */
  readonly flags: readonly string[];
  readonly value: Value | undefined;
  readonly summary: string;
  /** The description is the summary, with the choices and the default. */
  readonly description: string;
}

export interface ArgumentDefinition extends Value {
  readonly isRequired: boolean;
  readonly description: string;
}

export interface CommandDefinition {
  readonly name: string;
  readonly description: string;
  readonly options: readonly OptionDefinition[];
  readonly arguments: readonly ArgumentDefinition[];
  readonly commands: readonly CommandDefinition[];
  /** `--help` prints these paragraphs after the options. */
  readonly notes: readonly string[];
}

const FOLDER_NAMES = /^(dir|directory|folder|base)$/;
const FILE_NAMES = /^(archive|file|path|in|out|a|b)$/;

function offerFor(name: string, choices: readonly string[] | undefined): Offer {
  if (choices !== undefined) return choices;
  if (FOLDER_NAMES.test(name)) return 'folders';
  return FILE_NAMES.test(name) ? 'files' : 'nothing';
}

function defineOption(command: Command, option: Option): OptionDefinition {
  const name = /[<[](.+?)(\.\.\.)?[>\]]/.exec(option.flags)?.[1];
  return {
    flags: [option.short, option.long].filter((flag) => flag !== undefined),
    value:
      name === undefined
        ? undefined
        : { name, offer: offerFor(name, option.argChoices), isRepeated: option.variadic },
    summary: option.description,
    description: command.createHelp().optionDescription(option),
  };
}

function defineArgument(
  argument: Argument,
  at: number,
  all: readonly Argument[],
): ArgumentDefinition {
  const name = argument.name();
  // A path that follows an archive is one inside it, which the disk knows nothing of.
  const isEntry = name === 'path' && all[at - 1]?.name() === 'archive';
  return {
    name,
    offer: isEntry ? 'nothing' : offerFor(name, argument.argChoices),
    isRequired: argument.required,
    isRepeated: argument.variadic,
    description: argument.description,
  };
}

/** Commander keeps added help text to itself, and only ever prints it. */
function notesOf(command: Command): string[] {
  const usual = { ...command.configureOutput() };
  let printed = '';
  command.configureOutput({ writeOut: (text) => (printed += text), getOutHasColors: () => false });
  command.outputHelp();
  const added = printed.replace(command.helpInformation(), '');
  command.configureOutput(usual);
  return added
    .split(/\n{2,}/)
    .map((paragraph) => paragraph.trim())
    .filter((paragraph) => paragraph !== '');
}

export function define(command: Command): CommandDefinition {
  const help = command.createHelp();
  const names = command.commands.map((other) => other.name());
  // Commander's own `help` command is made apart from the others, and takes one of their names.
  const defineOther = (other: Command): CommandDefinition => {
    const defined = define(other);
    if (command.commands.includes(other)) return defined;
    return { ...defined, arguments: defined.arguments.map((each) => ({ ...each, offer: names })) };
  };
  return {
    name: command.name(),
    description: command.description(),
    options: help.visibleOptions(command).map((option) => defineOption(command, option)),
    arguments: command.registeredArguments.map(defineArgument),
    commands: help.visibleCommands(command).map(defineOther),
    notes: notesOf(command),
  };
}

/** Gives the flags after which the next word is a value, and so no argument. */
export function flagsWithValues({ options }: CommandDefinition): string[] {
  return options.flatMap(({ flags, value }) => (value === undefined ? [] : flags));
}
