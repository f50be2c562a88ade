import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fuses from '@electron/fuses';
import { PROJECT } from '../../scripts/project.mjs';
import { answerOpenDialog, dropFiles, expect, test } from '../e2e/support/fixtures.js';
import { assertSameTree, makeTarball, untar } from '../e2e/support/tarballs.js';
import { LINUX, needs } from '../support/needs.js';
import { file, pax, tar } from '../support/raw-tar.js';

const { FuseV1Options: Fuse } = fuses;
const FUSE_ON = '1'.charCodeAt(0);

/** Where the program and its resources are, on the systems that differ from Linux. */
const LAYOUTS: Record<string, [string, string]> = {
  darwin: ['Tarsier.app/Contents/MacOS/Tarsier', 'Tarsier.app/Contents/Resources'],
  win32: ['Tarsier.exe', 'resources'],
};

let output: string;
let packaged: string;
let resources: string;
let builtFuses: Record<number, number>;

test.beforeAll(async () => {
  output = mkdtempSync(join(tmpdir(), 'tarsier-'));
  execFileSync(process.execPath, [join(PROJECT, 'scripts/package.mjs'), '--unpacked', output], {
    env: { ...process.env, TARSIER_BUILT: PROJECT },
    stdio: 'pipe',
  });
  const made = readdirSync(output).find((name) => /^(linux|mac|win)/.test(name))!;
  const [program, data] = LAYOUTS[process.platform] ?? ['tarsier', 'resources'];
  packaged = join(output, made, program);
  resources = join(output, made, data);
  builtFuses = await fuses.getCurrentFuseWire(packaged);
  // Playwright attaches through this fuse. In nothing else does the app differ from what was built.
  await fuses.flipFuses(packaged, {
    version: fuses.FuseVersion.V1,
    resetAdHocDarwinSignature: process.platform === 'darwin',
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
  const koffi = `node_modules/@koromix/koffi-${process.platform}-${process.arch}`;
  const isNamedByHash = (file: string) => /^dist\/(chunk-|renderer\/assets\/)/.test(file);
  expect(files.filter((file) => !isNamedByHash(file)).sort()).toEqual(
    [
      'assets/window-icon.png',
      'dist/cli.js',
      'dist/compression-thread.js',
      'dist/disk-thread.js',
      'dist/main.js',
      'dist/preload.cjs',
      'dist/renderer/index.html',
      'dist/worker.js',
      `${koffi}/index.js`,
      `${koffi}/${process.platform}_${process.arch}/koffi.node`,
      `${koffi}/package.json`,
      'node_modules/koffi/index.cjs',
      'node_modules/koffi/package.json',
      'node_modules/koffi/src/koffi/index.cjs',
      'node_modules/koffi/src/koffi/src/static.cjs',
      'node_modules/zstd-napi/binding.js',
      'node_modules/zstd-napi/build/Release/binding.node',
      'node_modules/zstd-napi/package.json',
      'package.json',
    ].sort(),
  );

  const notices = readFileSync(join(resources, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['react', 'node-liblzma', 'bzip2-wasm', 'zstd-napi', 'koffi']) {
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
  }
});

// So much noise starts the helper threads, and zstd loads its addon in each. test/installers puts the
// other formats through the packaged engine.
test('the app opens, previews, extracts and creates .tar.zst', async ({ launch, folder }) => {
  needs('tar', 'zstd', 'diff');
  const archive = makeTarball(join(folder, 'given.tar.zst'), {
    ...Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`top/many/${n}`, `${n}`])),
    'top/noise.bin': randomBytes(9 * 2 ** 20),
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

  const created = join(out, 'created.tar.zst');
  await page.getByRole('button', { name: /^New/ }).click();
  await dropFiles(page, [join(out, 'top')]);
  await page.getByLabel('Name', { exact: true }).fill('created.tar.zst');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Created “created.tar.zst”')).toBeVisible();
  execFileSync('zstd', ['-t', created], { stdio: 'pipe' });
  assertSameTree(untar(created, join(folder, 'round trip')), join(folder, 'expected'));
});

test('the app restores extended attributes, through its addon', async ({ launch, folder }) => {
  needs(LINUX, 'getfattr');
  const archive = join(folder, 'tagged.tar');
  writeFileSync(archive, tar(pax({ 'SCHILY.xattr.user.tag': 'red' }), file('tagged/a')));
  const { page } = await launch({ packaged, args: [archive] });
  await page.getByRole('button', { name: 'Extract…' }).click();
  await page.getByRole('checkbox', { name: 'Restore permissions and attributes' }).check();
  await page.getByRole('button', { name: 'Extract', exact: true }).click();
  await expect(page.getByText('Extracted 1 entry')).toBeVisible();
  const read = ['--name=user.tag', '--only-values', 'tagged/a'];
  expect(execFileSync('getfattr', read, { cwd: folder, encoding: 'utf8' })).toBe('red');
});
