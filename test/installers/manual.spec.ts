import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandsIn } from '../packaging/support/subcommands.js';
import { tarsier } from '../support/command.js';
import { expect, test, type User } from './support/system.js';

/** The long flags of each subcommand, as its `--help` lists them. */
function flagsByCommand(): [string, string[]][] {
  return commandsIn(tarsier(['--help']).out)
    .filter((name) => name !== 'help')
    .map((name) => [name, tarsier([name, '--help']).out.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm)!]);
}

test('man shows every subcommand with its flags, and has nothing to warn of', ({ user }) => {
  const { out, err } = user.run('env', ['MANWIDTH=100', 'man', '--warnings=w', 'tarsier']);
  expect(err).toBe('');
  const sections = out.split(/^ {3}(?=\w)/m);
  for (const [name, flags] of flagsByCommand()) {
    const section = sections.find((text) => text.startsWith(`${name}\n`));
    for (const flag of flags.filter((flag) => flag !== '--help')) expect(section).toContain(flag);
  }
  expect(out).toMatch(/^EXIT STATUS\n +0 done/m);
  expect(user.run('lexgrog', ['/usr/share/man/man1/tarsier.1.gz']).out).toContain('tarsier - look');
});

/** Types each line and a tab at a terminal, and gives what the line then was. */
function typeInto(user: User, shell: string, setUp: string, lines: string[]): string[] {
  const [START, END] = ['\x01', '\x05'];
  const keys = lines.map((line) => `${line}\t${START}echo ${END} >>typed\n`);
  user.run('script', ['-qc', shell, '/dev/null'], `${setUp}\n${keys.join('')}exit\n`);
  return readFileSync(join(user.home, 'typed'), 'utf8').trimEnd().split('\n');
}

const SHELLS: Record<string, (user: User, lines: string[]) => string[]> = {
  bash: (user, lines) =>
    typeInto(user, 'bash --norc', '. /usr/share/bash-completion/bash_completion', lines),
  zsh: (user, lines) =>
    typeInto(user, 'zsh -f', 'bindkey -e; autoload compinit; compinit -D', lines),
  fish(user, lines) {
    const script = 'for line in $argv; echo (complete -C $line | cut -f1); end';
    const offers = user.run('fish', ['-c', script, ...lines]).out.split('\n');
    return lines.map((line, at) => {
      const word = line.split(' ').at(-1)!;
      // fish also offers what merely holds the word, after what begins with it.
      const fitting = offers[at]!.split(/ (?!one)/).filter((offer) => offer.startsWith(word));
      return fitting.length === 1 ? line.slice(0, line.length - word.length) + fitting[0] : line;
    });
  },
};

/** What is typed, and what a tab adds. */
const CASES = [
  ['ext', 'ract'],
  ['pack', 'ed one.tgz'],
  ['--vers', 'ion'],
  ['help rollb', 'ack'],
  ['list pack', 'ed one.tgz'],
  ['list --json pack', 'ed one.tgz'],
  ['extract --unsafe sk', 'ip'],
  ['extract --unsafe=sk', 'ip'],
  ['extract --links keep pack', 'ed one.tgz'],
  ['extract -C pa', 'rent'],
  ['rollback pa', 'rent'],
  ['create out.tgz a b pack', 'ed one.tgz'],
  ['create --level pack', ''],
  ['grep pack', ''],
  ['grep -i word pack', 'ed one.tgz'],
  ['grep -- -word pack', 'ed one.tgz'],
  ['cat a.tgz pack', ''],
  ['rollback --jso', ''],
];

for (const [shell, complete] of Object.entries(SHELLS)) {
  test(`${shell} completes subcommands, flags, choices, files and folders`, ({ user }) => {
    writeFileSync(join(user.home, 'packed one.tgz'), '');
    mkdirSync(join(user.home, 'parent'));
    const flagCases = flagsByCommand().flatMap(([name, flags]) =>
      flags
        .filter((flag) => flags.filter((other) => other.startsWith(flag.slice(0, -1))).length === 1)
        .map((flag) => [`${name} ${flag.slice(0, -1)}`, flag.slice(-1)]),
    );
    const cases = [...CASES, ...flagCases];
    const lines = complete(
      user,
      cases.map(([typed]) => `tarsier ${typed}`),
    );
    // Shells differ in what they put after a folder, and after a flag that takes a value.
    expect(lines.map((line) => line.replace(/[/=]$/, ''))).toEqual(
      cases.map(([typed, added]) => `tarsier ${typed}${added}`),
    );
  });
}
