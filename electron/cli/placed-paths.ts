// Commander gathers each option by itself, and so forgets which paths come after which `-C`.
import { parseArgs } from 'node:util';
import type { Command } from 'commander';
import { quoted } from '../../shared/visible-text.js';
import { TarsierError } from '../engine/base/index.js';

/** Holds an argument, or an option's value, with the folder that it is relative to. */
export interface PlacedValue {
  /** Gives the option's long name. An argument has none. */
  readonly option: string | undefined;
  readonly value: string;
  readonly base: string;
}

/**
 * Gives the arguments and the values of `options`, in the order typed. A single `-C` applies to all
 * of them, and each of several to those that follow it.
 */
export function placedValues(command: Command, options: readonly string[]): PlacedValue[] {
  const typed = typedValues(command).filter(
    ({ option }) => option === undefined || option === 'directory' || options.includes(option),
  );
  const bases = typed.filter(({ option }) => option === 'directory');
  const last = typed.at(-1);
  if (bases.length > 1 && last?.option === 'directory') {
    const message = `No path follows -C ${quoted(last.value)}; put each -C before the paths that it is for.`;
    throw new TarsierError('invalid-argument', message);
  }
  let base = (bases.length === 1 ? bases[0]?.value : undefined) ?? '.';
  return typed.flatMap(({ option, value }) => {
    if (option !== 'directory') return { option, value, base };
    base = value;
    return [];
  });
}

function typedValues(command: Command): Omit<PlacedValue, 'base'>[] {
  const declared = command.options.map((option) => {
    const type = option.required ? 'string' : 'boolean';
    return [
      option.name(),
      { type, ...(option.short && { short: option.short.slice(1) }) },
    ] as const;
  });
  const { tokens } = parseArgs({
    args: command.parent?.args.slice(1) ?? [],
    options: Object.fromEntries(declared),
    strict: false,
    tokens: true,
  });
  return tokens.flatMap((token) => {
    if (token.kind === 'option-terminator' || token.value === undefined) return [];
    return { option: token.kind === 'option' ? token.name : undefined, value: token.value };
  });
}
