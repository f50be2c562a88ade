// Recognises arguments that were meant for tar, such as `xzf a.tgz`, and says what to type instead.
import { shellWord } from '../engine/io/index.js';

/** Maps tar's letter for each thing that it does to the command that does it here. */
const COMMANDS = new Map([
  ['x', 'extract'],
  ['t', 'list'],
  ['c', 'create'],
  ['r', 'edit'],
  ['u', 'edit'],
  ['d', 'diff'],
]);

const LONG_OPTIONS = new Map([
  ['--extract', 'x'],
  ['--get', 'x'],
  ['--list', 't'],
  ['--create', 'c'],
  ['--append', 'r'],
  ['--update', 'u'],
  ['--diff', 'd'],
  ['--compare', 'd'],
  ['--file', 'f'],
  ['--directory', 'C'],
  ['--verbose', 'v'],
  ['--to-stdout', 'O'],
  ['--gzip', 'z'],
  ['--bzip2', 'j'],
  ['--xz', 'J'],
  ['--zstd', 'a'],
]);

/** These have a counterpart here, or need none, as the compression is told from the file. */
const KNOWN_LETTERS = /^[xtcrudfCvOzjJZa]+$/;
/**
 * A first word of these is taken for tar's bundle of letters, and any other for a slip of the hand.
 */
const BUNDLE = /^[xtcrudfCvOzjJZapPhkmSo]+$/;

interface TarCall {
  letters: string;
  archive?: string | undefined;
  folder?: string | undefined;
  readonly paths: string[];
}

function parse(args: readonly string[]): TarCall {
  const call: TarCall = { letters: '', paths: [] };
  const words = args.map((word, at) => (at === 0 && BUNDLE.test(word) ? `-${word}` : word));
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (!/^-./.test(word)) {
      call.paths.push(word);
      continue;
    }
    const [name = '', value] = word.split(/=(.*)/s);
    const letters = name.startsWith('--') ? (LONG_OPTIONS.get(name) ?? '?') : name.slice(1);
    call.letters += letters;
    for (const letter of letters) {
      if (letter === 'f') call.archive = value ?? words.shift();
      if (letter === 'C') call.folder = value ?? words.shift();
    }
  }
  return call;
}

/** Gives the same call in Tarsier's words, where they can be told for certain. */
function translated(
  command: string,
  { letters, archive, folder, paths }: TarCall,
): string[] | undefined {
  const hasManyFolders = letters.indexOf('C') !== letters.lastIndexOf('C');
  if (archive === undefined || hasManyFolders || !KNOWN_LETTERS.test(letters)) return undefined;
  // An archive on standard output would lose the compression that was asked for.
  if (command === 'create' && archive === '-' && /[zjJZa]/.test(letters)) return undefined;
  const base = folder === undefined ? [] : ['-C', folder];
  if (command === 'list') return [command, ...(letters.includes('v') ? ['-l'] : []), archive];
  if (command === 'diff') return [command, archive, folder ?? '.'];
  if (command === 'edit')
    return [command, archive, ...base, ...paths.flatMap((path) => ['--add', path])];
  if (letters.includes('O')) return paths.length === 1 ? ['cat', archive, ...paths] : undefined;
  return [command, archive, ...base, ...paths];
}

/** Gives a hint for arguments in tar's style, and undefined for any others. */
export function tarStyleHint(args: readonly string[]): string | undefined {
  const [first = ''] = args;
  if (!first.startsWith('-') && !BUNDLE.test(first)) return undefined;
  const call = parse(args);
  const [command, other] = Array.from(call.letters).flatMap((letter) => COMMANDS.get(letter) ?? []);
  if (command === undefined || other !== undefined) return undefined;
  const words = translated(command, call)?.map(shellWord);
  const advice =
    words === undefined ? `see “tarsier help ${command}”.` : `try: tarsier ${words.join(' ')}`;
  return `Tarsier takes a command in place of tar’s options; ${advice}`;
}
