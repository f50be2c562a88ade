import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import manifest from '../../package.json' with { type: 'json' };
import { runtimeCache } from '../../scripts/cache.mjs';
import { PROJECT } from '../../scripts/project.mjs';
import { expect, test } from '../e2e/support/fixtures.js';
import { LINUX, needs } from '../support/needs.js';
import { privateFolders } from '../support/private-folders.js';
import { useSubcommands } from './support/subcommands.js';

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, {
    cwd,
    env: { ...process.env, npm_config_zstd_napi_local_prebuilds: cwd },
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

/**
 * Puts the zstd addon of this checkout where its install script looks before it downloads or
 * compiles one, which would take minutes.
 */
function offerPrebuiltAddon(folder: string) {
  const version = manifest.optionalDependencies['zstd-napi'];
  const name = `zstd-napi-v${version}-napi-v8-${process.platform}-${process.arch}.tar.gz`;
  const addon = join(PROJECT, 'node_modules/zstd-napi');
  run(folder, 'tar', '-czf', name, '-C', addon, 'build/Release/binding.node');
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
    needs(LINUX, 'git', 'bzip2', 'xz', 'zstd', 'setfacl', 'setfattr', 'xwininfo');
    offerPrebuiltAddon(folder);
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

    await test.step('subcommands', () => useSubcommands(bin, { cwd: folder, env }));
    await test.step('library', () => useLibrary(join(prefix, 'lib/node_modules/tarsier'), folder));
    await test.step('window', () => useWindow(bin, folder, env));
  });
}
