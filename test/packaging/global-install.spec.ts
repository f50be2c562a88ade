import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runtimeCache } from '../../scripts/cache.mjs';
import { PROJECT } from '../../scripts/project.mjs';
import { withLocalHeaders } from '../../scripts/setup.mjs';
import { expect, test } from '../e2e/support/fixtures.js';
import { privateFolders } from '../support/private-folders.js';

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, {
    cwd,
    env: withLocalHeaders(),
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

/** Each gives what to pass to `npm install`. */
const SOURCES = {
  'the file from npm pack'(folder: string) {
    const name = run(PROJECT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
    return join(folder, name.trim());
  },
  // A repository of the files as they are now, so that what is not yet committed is tested too.
  'a git URL'(folder: string) {
    const repository = join(folder, 'repository');
    const files = run(PROJECT, 'git', 'ls-files', '-zco', '--exclude-standard').split('\0');
    for (const file of files.filter((file) => file && existsSync(join(PROJECT, file)))) {
      cpSync(join(PROJECT, file), join(repository, file));
    }
    const git = (...args: string[]) => run(repository, 'git', ...args);
    git('init');
    git('add', '.');
    git('-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-m', 'test');
    return `git+${pathToFileURL(repository).href}`;
  },
};

function useSubcommands(bin: string, cwd: string, env: NodeJS.ProcessEnv) {
  const attempt = (...args: string[]) => spawnSync(bin, args, { cwd, env, encoding: 'utf8' });
  const tarsier = (...args: string[]) => {
    const { status, stdout, stderr } = attempt(...args);
    expect(status, `tarsier ${args.join(' ')}\n${stderr}`).toBe(0);
    return stdout;
  };
  mkdirSync(join(cwd, 'notes'));
  writeFileSync(join(cwd, 'notes/a.txt'), 'a needle\n');

  for (const extension of ['gz', 'xz', 'zst', 'bz2']) {
    tarsier('create', `notes.tar.${extension}`, 'notes');
    expect(run(cwd, 'tar', 'xOf', `notes.tar.${extension}`)).toBe('a needle\n');
    expect(tarsier('cat', `notes.tar.${extension}`, 'notes/a.txt')).toBe('a needle\n');
  }
  expect(tarsier('list', 'notes.tar.gz')).toContain('notes/a.txt');
  expect(tarsier('check', 'notes.tar.gz', '--json')).toBe('');
  expect(tarsier('grep', 'needle', 'notes.tar.gz')).toContain('a needle');
  tarsier('extract', 'notes.tar.gz', '-C', 'out');
  expect(readFileSync(join(cwd, 'out/notes/a.txt'), 'utf8')).toBe('a needle\n');
  tarsier('convert', 'notes.tar.gz', 'notes.tar');
  expect(tarsier('diff', 'notes.tar', 'notes.tar.xz', '--json')).toBe('');
  tarsier('edit', 'notes.tar', '--rename', 'notes/a.txt=notes/b.txt');
  expect(run(cwd, 'tar', 'tf', 'notes.tar')).toBe('notes/\nnotes/b.txt\n');

  writeFileSync(join(cwd, 'cut.tar'), readFileSync(join(cwd, 'notes.tar')).subarray(0, 1028));
  expect(attempt('extract', 'cut.tar', '-C', 'cut').status).toBe(2);
  expect(existsSync(join(cwd, 'cut/notes'))).toBe(true);
  tarsier('rollback', 'cut');
  expect(existsSync(join(cwd, 'cut'))).toBe(false);
}

function useLibrary(installed: string, cwd: string) {
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(installed, join(cwd, 'node_modules/tarsier'));
  const { exports } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  const subpaths = Object.keys(exports).map((subpath) => join('tarsier', subpath));
  writeFileSync(
    join(cwd, 'user.mts'),
    `${subpaths.map((name, at) => `export * as part${at} from '${name}';`).join('\n')}
    import { read } from 'tarsier';
    for await (const entry of read('notes.tar.xz')) {
      const isTyped: 0 extends 1 & typeof entry.path ? false : true = true;
      console.log(entry.type, String(isTyped));
    }`,
  );
  const types = ['--typeRoots', join(PROJECT, 'node_modules/@types'), '--types', 'node'];
  const tsc = spawnSync(
    join(PROJECT, 'node_modules/.bin/tsc'),
    ['--strict', '--module', 'nodenext', '--lib', 'es2023', ...types, 'user.mts'],
    { cwd, encoding: 'utf8' },
  );
  expect(tsc.stdout).toBe('');
  expect(run(cwd, process.execPath, 'user.mjs')).toBe('directory true\nfile true\n');
}

async function useWindow(bin: string, cwd: string, env: NodeJS.ProcessEnv) {
  const command = spawn(bin, ['notes.tar.gz'], { cwd, env, stdio: 'ignore' });
  const exit = once(command, 'exit');
  const windows = () => spawnSync('xwininfo', ['-root', '-tree'], { encoding: 'utf8' }).stdout;
  try {
    await expect.poll(windows).toContain('notes.tar.gz');
  } finally {
    command.kill();
    await exit;
  }
  await expect.poll(windows).not.toContain('notes.tar.gz');
}

for (const [title, makeSource] of Object.entries(SOURCES)) {
  test(`installed globally from ${title}, the commands, the library and the window work`, async ({
    folder,
    home,
  }) => {
    const prefix = join(folder, 'prefix');
    run(
      folder,
      'npm',
      'install',
      '--global',
      '--prefer-offline',
      '--prefix',
      prefix,
      makeSource(folder),
    );
    const bin = join(prefix, 'bin/tarsier');
    const env = { ...process.env, ...privateFolders(home), TARSIER_RUNTIME_CACHE: runtimeCache() };

    await test.step('subcommands', () => useSubcommands(bin, folder, env));
    await test.step('library', () => useLibrary(join(prefix, 'lib/node_modules/tarsier'), folder));
    await test.step('window', () => useWindow(bin, folder, env));
  });
}
