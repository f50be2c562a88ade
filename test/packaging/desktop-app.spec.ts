import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fuses from '@electron/fuses';
import { PROJECT } from '../../scripts/project.mjs';
import {
  answerOpenDialog,
  answerSaveDialog,
  dropFiles,
  expect,
  test,
} from '../e2e/support/fixtures.js';
import { assertSameTree, makeTarball, untar } from '../e2e/support/tarballs.js';

const { FuseV1Options: Fuse } = fuses;
const FUSE_ON = '1'.charCodeAt(0);

let output: string;
let packaged: string;
let builtFuses: Record<number, number>;

test.beforeAll(async () => {
  output = mkdtempSync(join(tmpdir(), 'tarsier-'));
  execFileSync(process.execPath, [join(PROJECT, 'scripts/unpacked-app.mjs'), output], {
    stdio: 'pipe',
  });
  const suffix = process.arch === 'x64' ? '' : `-${process.arch}`;
  packaged = join(output, `linux${suffix}-unpacked/tarsier`);
  builtFuses = await fuses.getCurrentFuseWire(packaged);
  // Playwright attaches through this fuse. In nothing else does the app differ from what was built.
  await fuses.flipFuses(packaged, {
    version: fuses.FuseVersion.V1,
    [Fuse.EnableNodeCliInspectArguments]: true,
  });
});

test.afterAll(() => rmSync(output, { recursive: true }));

test('the app is hardened, and holds what runs and the licences', async ({ launch }) => {
  const isOn = (fuse: number) => builtFuses[fuse] === FUSE_ON;
  const mustBeOn = [Fuse.OnlyLoadAppFromAsar, Fuse.EnableEmbeddedAsarIntegrityValidation];
  const mustBeOff = [
    Fuse.RunAsNode,
    Fuse.EnableNodeOptionsEnvironmentVariable,
    Fuse.EnableNodeCliInspectArguments,
    Fuse.GrantFileProtocolExtraPrivileges,
  ];
  expect([...mustBeOn, ...mustBeOff].filter(isOn)).toEqual(mustBeOn);

  const { app } = await launch({ packaged });
  const { files, hasIcon } = await app.evaluate(({ app, nativeImage }) => {
    const fs = process.getBuiltinModule('node:fs');
    const root = app.getAppPath();
    const walk = (path: string): string[] =>
      fs.statSync(`${root}/${path}`).isDirectory()
        ? fs.readdirSync(`${root}/${path}`).flatMap((name) => walk(`${path}/${name}`))
        : [path];
    const icon = nativeImage.createFromPath(`${root}/assets/window-icon.png`);
    return { files: fs.readdirSync(root).flatMap(walk), hasIcon: !icon.isEmpty() };
  });
  expect(hasIcon).toBe(true);
  const isNamedByHash = (file: string) => /^dist\/(chunk-|renderer\/assets\/)/.test(file);
  expect(files.filter((file) => !isNamedByHash(file)).sort()).toEqual([
    'assets/window-icon.png',
    'dist/compression-thread.js',
    'dist/disk-thread.js',
    'dist/main.js',
    'dist/preload.cjs',
    'dist/renderer/index.html',
    'dist/worker.js',
    'node_modules/zstd-napi/binding.js',
    'node_modules/zstd-napi/build/Release/binding.node',
    'node_modules/zstd-napi/package.json',
    'package.json',
  ]);
  // The bundler heads each module with its path.
  const holdsCommandLine = (file: string) =>
    file.startsWith('dist/') &&
    readFileSync(join(PROJECT, file), 'utf8').includes('// electron/cli/');
  expect([...files, 'dist/cli.js'].filter(holdsCommandLine)).toEqual(['dist/cli.js']);

  const notices = readFileSync(join(packaged, '../resources/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['react', 'node-liblzma', 'bzip2-wasm', 'zstd-napi']) {
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
  }
});

// So much noise makes each format start its helper threads, for reading and for writing.
for (const [extension, program, megabytes] of [
  ['gz', 'gzip', 9],
  ['xz', 'xz', 1],
  ['zst', 'zstd', 9],
  ['bz2', 'bzip2', 3],
] as const) {
  test(`the app opens, previews, extracts and creates .tar.${extension}`, async ({
    launch,
    folder,
  }) => {
    const archive = makeTarball(join(folder, `given.tar.${extension}`), {
      ...Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`top/many/${n}`, `${n}`])),
      'top/noise.bin': randomBytes(megabytes * 2 ** 20),
      'top/words.txt': 'read in place\n',
    });
    const { app, page } = await launch({ packaged, args: [archive] });
    await page.getByRole('treegrid').getByText('words.txt').click();
    await expect(page.getByRole('tabpanel')).toContainText('read in place');

    const out = join(folder, 'out');
    mkdirSync(out);
    await page.getByRole('button', { name: 'Extract…' }).click();
    await page.getByRole('radio', { name: /^Everything/ }).check();
    await answerOpenDialog(app, [out]);
    await page.getByRole('button', { name: 'Choose…' }).click();
    await expect(page.getByLabel('Destination')).toContainText(out);
    await page.getByRole('button', { name: 'Extract', exact: true }).click();
    await expect(page.getByText(/^Extracted [\d,]+ entries/)).toBeVisible();
    assertSameTree(untar(archive, join(folder, 'expected')), out);

    const created = join(folder, `created.tar.${extension}`);
    await page.getByRole('button', { name: /^New/ }).click();
    await dropFiles(page, [join(out, 'top')]);
    await answerSaveDialog(app, created);
    await page.getByRole('button', { name: 'Create…' }).click();
    await expect(page.getByText(`Created “created.tar.${extension}”`)).toBeVisible();
    execFileSync(program, ['-t', created], { stdio: 'pipe' });
    assertSameTree(untar(created, join(folder, 'round trip')), out);
  });
}
