import { execFileSync, spawnSync, type SpawnOptions } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';

/** The subcommands that a help text lists. */
export function commandsIn(help: string): string[] {
  return help.split('\nCommands:')[1]!.match(/(?<=^ {2})[a-z][\w-]*/gm)!;
}

/** Runs every subcommand of an installed `tarsier`, in a folder that it may write to. */
export function useSubcommands(bin: string, options: SpawnOptions & { cwd: string }) {
  const { cwd } = options;
  const used = new Set<string>();
  const attempt = (...args: string[]) => {
    used.add(args[0]!);
    return spawnSync(bin, args, { ...options, encoding: 'utf8' });
  };
  const tarsier = (...args: string[]) => {
    const { status, stdout, stderr } = attempt(...args);
    expect({ status, stderr }, `tarsier ${args.join(' ')}`).toEqual({ status: 0, stderr: '' });
    return stdout;
  };
  const tar = (...args: string[]) => execFileSync('tar', args, { cwd, encoding: 'utf8' });
  mkdirSync(join(cwd, 'notes'));
  writeFileSync(join(cwd, 'notes/a.txt'), 'a needle\n');

  for (const extension of ['gz', 'xz', 'zst', 'bz2']) {
    tarsier('create', `notes.tar.${extension}`, 'notes');
    expect(tar('xOf', `notes.tar.${extension}`)).toBe('a needle\n');
    expect(tarsier('cat', `notes.tar.${extension}`, 'notes/a.txt')).toBe('a needle\n');
  }
  expect(tarsier('list', 'notes.tar.gz')).toBe('notes/\nnotes/a.txt\n');
  expect(tarsier('check', 'notes.tar.gz', '--json')).toBe('');
  expect(tarsier('grep', 'needle', 'notes.tar.gz')).toContain('a needle');
  expect(attempt('grep', 'thread', 'notes.tar.gz').status).toBe(1);
  tarsier('extract', 'notes.tar.gz', '-C', 'out');
  expect(readFileSync(join(cwd, 'out/notes/a.txt'), 'utf8')).toBe('a needle\n');
  tarsier('convert', 'notes.tar.gz', 'notes.tar');
  expect(tarsier('diff', 'notes.tar', 'notes.tar.xz', '--json')).toBe('');
  // Only the koffi addon can carry an ACL over to the edited file.
  const acl = () => execFileSync('getfacl', ['-cn', 'notes.tar'], { cwd, encoding: 'utf8' });
  execFileSync('setfacl', ['-m', 'user:12345:r', 'notes.tar'], { cwd });
  tarsier('edit', 'notes.tar', '--rename', 'notes/a.txt=notes/b.txt');
  expect(tar('tf', 'notes.tar')).toBe('notes/\nnotes/b.txt\n');
  expect(acl()).toContain('user:12345:r--');

  // Only it can read and set extended attributes too, which helper threads do for many files.
  const tagged = Array.from({ length: 3000 }, (_, at) => `tagged/${at}`);
  mkdirSync(join(cwd, 'tagged'));
  for (const name of tagged) writeFileSync(join(cwd, name), name);
  execFileSync('setfattr', ['--name=user.tag', '--value=red', ...tagged], { cwd });
  tar('cf', 'tagged.tar', '--xattrs', 'tagged');
  attempt('extract', 'tagged.tar', '--preserve', '-C', 'restored');
  const tags = execFileSync('getfattr', ['--name=user.tag', '--only-values', ...tagged], {
    cwd: join(cwd, 'restored'),
    encoding: 'utf8',
  });
  expect(tags).toBe('red'.repeat(tagged.length));

  writeFileSync(join(cwd, 'cut.tar'), readFileSync(join(cwd, 'notes.tar')).subarray(0, 1028));
  expect(attempt('extract', 'cut.tar', '-C', 'cut').status).toBe(2);
  expect(existsSync(join(cwd, 'cut/notes'))).toBe(true);
  expect(attempt('rollback', 'cut')).toMatchObject({ status: 0, stderr: 'Removed 2 items.\n' });
  expect(existsSync(join(cwd, 'cut'))).toBe(false);

  expect([...used.add('help')]).toEqual(expect.arrayContaining(commandsIn(tarsier('help'))));
}
