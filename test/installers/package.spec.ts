import * as fs from 'node:fs';
import { basename } from 'node:path';
import fuses from '@electron/fuses';
import { apt, expect, output, packageFile, test } from './support/system.js';

const APP = '/usr/lib/tarsier';
const field = (name: string) => output('dpkg-deb', '--field', packageFile('.deb'), name).trim();
const filesOf = () => output('dpkg', '--listfiles', 'tarsier').trim().split('\n');

test.beforeEach(({ installed }) => installed);

test('a trial says that it is one, and no address is made up', () => {
  for (const extension of ['.deb', '.tar.gz']) {
    expect(basename(packageFile(extension))).toContain('not-for-distribution');
  }
  expect(field('Description')).toContain('not for distribution');
  expect(fs.existsSync(`${APP}/resources/NOT-FOR-DISTRIBUTION.txt`)).toBe(true);
  expect([field('Homepage'), field('Maintainer')]).toEqual(['', 'The Tarsier developers']);
});

test('it depends on the package of each library that it links, and recommends programs', () => {
  const binaries = [
    `${APP}/tarsier`,
    ...filesOf().filter((file) => /\.(node|so[.\d]*)$/.test(file)),
  ];
  const libraries = new Set(output('objdump', '-p', ...binaries).match(/(?<=NEEDED +)\S+/g));
  const others = [...libraries].filter((name) => !fs.existsSync(`${APP}/${name}`));
  const owners = output('dpkg', '--search', ...others.map((name) => `*/lib/*-linux-gnu/${name}`));
  const declared = field('Depends').match(/(?<=^|[,|] )[^ ,]+/g);
  expect(declared).toEqual(expect.arrayContaining(owners.match(/^[^: ]+(?=:)/gm)!));
  expect(owners).toMatch(/^libasound2/m);
  expect(field('Recommends').split(', ')).toEqual(
    expect.arrayContaining(['libarchive-tools', 'lz4', 'lzip', 'lzop']),
  );
});

test('its files are whole and root’s, and only the sandbox’s helper is setuid', () => {
  expect(output('dpkg', '--verify', 'tarsier')).toBe('');
  const unusual = output('dpkg-deb', '--contents', packageFile('.deb'))
    .trim()
    .split('\n')
    .filter((line) => !/^([d-]rwxr-xr-x|-rw-r--r--) root\/root /.test(line));
  expect(unusual).toEqual([expect.stringMatching(/^-rwsr-xr-x root\/root .*\/chrome-sandbox$/)]);
});

test('its program refuses to act as Node', async () => {
  const wire = await fuses.getCurrentFuseWire(`${APP}/tarsier`);
  expect(String.fromCharCode(wire[fuses.FuseV1Options.RunAsNode])).toBe('0');
});

test('each icon has the size of its folder', () => {
  for (const size of [16, 24, 32, 48, 64, 128, 256, 512]) {
    const png = fs.readFileSync(
      `/usr/share/icons/hicolor/${size}x${size}/apps/app.tarsier.Tarsier.png`,
    );
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([size, size]);
  }
});

// This is the last test of the last file by name, so nothing needs the package after it.
test('purging removes all its files, and no other', () => {
  expect(output('dpkg-query', '--control-list', 'tarsier')).toBe('md5sums\n');
  const files = filesOf().filter((file) => fs.statSync(file).isFile());
  const stranger = `${APP}/not-the-package’s`;
  fs.writeFileSync(stranger, '');
  apt('purge', 'tarsier');
  const left = fs.readdirSync(APP);
  fs.rmSync(stranger, { force: true });
  fs.rmdirSync(APP);
  expect(left).toEqual([basename(stranger)]);
  expect(files.filter(fs.existsSync)).toEqual([]);
  expect(fs.readFileSync('/usr/share/applications/mimeinfo.cache', 'utf8')).not.toMatch(/tarsier/i);
});
