import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { PROJECT } from '../../scripts/project.mjs';

type Word = string | number | readonly string[];

export const TARSIER = [process.execPath, join(PROJECT, 'dist/cli.js')];
export const NPM_TAR = [process.execPath, join(PROJECT, 'test/bench/npm-tar.mjs')];

function quote(word: Word): string {
  if (typeof word === 'object') return word.map(quote).join(' ');
  return `'${String(word).replaceAll("'", `'\\''`)}'`;
}

/** A line for bash, with each inserted value quoted. */
export function line(text: TemplateStringsArray, ...words: Word[]): string {
  return String.raw({ raw: text }, ...words.map(quote));
}

/** Runs a line that is not being timed, and gives its output. */
export function shell(text: TemplateStringsArray, ...words: Word[]): string {
  return execFileSync('bash', ['-c', line(text, ...words)], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}
