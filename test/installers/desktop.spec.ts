import * as fs from 'node:fs';
import { join } from 'node:path';
import { makeTarball, writeTree } from '../e2e/support/tarballs.js';
import { COMMAND, expect, output, test, type User, windowTitles } from './support/system.js';

const ENTRIES = '/usr/share/applications';
const APP = 'app.tarsier.Tarsier.desktop';
const BROWSE = 'zz-tarsier-browse.desktop';
const EXTRACT = 'zz-tarsier-extract-here.desktop';
const CREATE = 'zz-tarsier-create.desktop';

async function expectSandbox(processes: ReturnType<User['start']>) {
  const pages = () => processes().filter(({ line }) => line.includes('--type=renderer'));
  await expect.poll(pages).not.toEqual([]);
  for (const { line } of pages()) expect(line).not.toContain('--no-sandbox');
  // The page is filtered by seccomp, and is in a process namespace of its own.
  await expect.poll(() => pages()[0]?.status).toMatch(/^NSpid:\t\d+\t\d+.*^Seccomp:\t2$/ms);
}

const WAYS_TO_OPEN = {
  'the desktop entry': ['gio', 'open'],
  'the command': [COMMAND],
  'the setuid helper, as where user namespaces are denied': [
    '/usr/lib/tarsier/tarsier',
    '--disable-namespace-sandbox',
  ],
};

for (const [way, [program, ...args]] of Object.entries(WAYS_TO_OPEN)) {
  test(`an archive opens in the sandbox through ${way}`, async ({ user }) => {
    const archive = makeTarball(join(user.home, 'my $notes 100%.tar.gz'), { 'notes/a.txt': 'a' });
    const processes = user.start(program!, ...args, archive);
    await expect.poll(windowTitles).toContain('my $notes 100%.tar.gz');
    await expectSandbox(processes);
  });
}

test('the entries are valid, and those of the menu take no type from another program', ({
  user,
}) => {
  const data = join(user.home, 'data');
  const folder = join(data, 'applications');
  fs.mkdirSync(folder, { recursive: true });
  for (const name of [APP, BROWSE, EXTRACT, CREATE]) {
    expect(output('desktop-file-validate', join(ENTRIES, name))).toBe('');
    fs.copyFileSync(join(ENTRIES, name), join(folder, name));
  }
  const other =
    '[Desktop Entry]\nType=Application\nName=X\nExec=true %F\nMimeType=inode/directory;application/zip;\n';
  fs.writeFileSync(join(folder, 'xfe.desktop'), other);
  output('update-desktop-database', folder);
  const offered = (type: string) => [
    ...new Set(
      user.run('env', [`XDG_DATA_DIRS=${data}`, 'gio', 'mime', type]).out.match(/\S+\.desktop/g),
    ),
  ];
  // The default comes first.
  expect(offered('application/x-compressed-tar')).toEqual([APP, EXTRACT]);
  expect(offered('inode/directory')).toEqual(['xfe.desktop', CREATE]);
  expect(offered('application/zip')).toEqual(['xfe.desktop', BROWSE, EXTRACT]);
  for (const extension of ['7z', 'rar', 'deb', 'cpio', 'rpm', 'iso', 'cab']) {
    const globs = fs.readFileSync('/usr/share/mime/globs2', 'utf8');
    const type = globs.match(new RegExp(`^\\d+:(.*):\\*\\.${extension}$`, 'm'))![1]!;
    expect(offered(type), extension).toEqual([BROWSE, EXTRACT]);
  }
});

/** KDE's entries are actions of a menu. Their commands are given to GLib, which reads them alike. */
function fromServiceMenu(user: User, name: string): string {
  const menu = fs.readFileSync(`/usr/share/kio/servicemenus/${name}`, 'utf8');
  const action = /^Actions=(\w+);$/m.exec(menu)![1];
  const keys = menu.split(`[Desktop Action ${action}]`)[1];
  fs.writeFileSync(join(user.home, name), `[Desktop Entry]\nType=Application${keys}`);
  return join(user.home, name);
}

test('Extract Here needs no click for clean archives, and then the app quits', async ({ user }) => {
  const archives = ['one', 'two'].map((name) =>
    makeTarball(join(user.home, `${name} $x.tgz`), { [`${name}/a.txt`]: name }),
  );
  const processes = user.start('gio', 'launch', join(ENTRIES, EXTRACT), ...archives);
  await expect
    .poll(() => fs.readdirSync(user.home))
    .toEqual(expect.arrayContaining(['one', 'two']));
  await expect.poll(processes).toEqual([]);
  expect(fs.readFileSync(join(user.home, 'two/a.txt'), 'utf8')).toBe('two');
});

test('a running app takes the menu’s requests, and shows an unsafe archive', async ({ user }) => {
  const clean = makeTarball(join(user.home, 'clean.tgz'), { 'clean/a.txt': 'a' });
  const unsafe = makeTarball(join(user.home, 'unsafe.tgz'), { 'unsafe/a.txt': 'a' }, [
    '--absolute-names',
    '--transform=s,unsafe/a,unsafe/../../a,',
  ]);
  writeTree(user.home, { 'papers/a.txt': 'a' });
  user.start('gio', 'launch', fromServiceMenu(user, 'tarsier-extract-here.desktop'), unsafe);
  await expect.poll(windowTitles).toContain('unsafe.tgz');

  user.start('gio', 'launch', join(ENTRIES, EXTRACT), clean);
  await expect.poll(() => fs.existsSync(join(user.home, 'clean/a.txt'))).toBe(true);
  expect(fs.existsSync(join(user.home, 'unsafe'))).toBe(false);
});

const WAYS_TO_CREATE: Record<string, (user: User) => string[]> = {
  'Open With': () => ['gio', 'launch', join(ENTRIES, CREATE)],
  'KDE’s menu': (user) => ['gio', 'launch', fromServiceMenu(user, 'tarsier-create.desktop')],
};

for (const [way, command] of Object.entries(WAYS_TO_CREATE)) {
  test(`Create Archive… opens from ${way}`, async ({ user }) => {
    // The folder has the name of a subcommand.
    writeTree(user.home, { 'list/a.txt': 'a' });
    const [program, ...args] = command(user);
    const processes = user.start(program!, ...args, 'list');
    await expect.poll(windowTitles).toContain('"Tarsier"');
    expect(processes().map(({ line }) => line.replaceAll('\0', ' ').trim())).toContain(
      `/usr/lib/tarsier/tarsier --create ${join(user.home, 'list')}`,
    );
  });
}
