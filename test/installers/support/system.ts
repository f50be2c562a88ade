// The trial packages, this system's package manager, and an ordinary user to run things as.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';

export { expect };
export const COMMAND = '/usr/bin/tarsier';
const NOBODY = 65534;

export function output(program: string, ...args: string[]): string {
  return execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });
}

export function packageFile(extension: string): string {
  const folder = process.env.TARSIER_TEST_PACKAGES;
  if (folder === undefined) throw new Error('Run these tests with “npm run test:installers”.');
  return join(
    folder,
    fs.readdirSync(folder).find((name) => name.endsWith(extension))!,
  );
}

export function apt(...args: string[]): void {
  const options = ['-o', 'DPkg::Lock::Timeout=600', '--yes', '--no-install-recommends'];
  execFileSync('apt-get', [...options, ...args], {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: 'pipe',
  });
}

function installedVersion(): string {
  const query = ['--show', '--showformat=${Version}', 'tarsier'];
  return spawnSync('dpkg-query', query, { encoding: 'utf8' }).stdout;
}

function installTrial(): void {
  if (/^$|~trial$/.test(installedVersion())) apt('install', '--reinstall', packageFile('.deb'));
  else throw new Error('Tarsier is installed here, and these tests would purge it.');
}

/** The command line and status of each process in a group. */
function processesOf(group: number) {
  return fs.readdirSync('/proc').flatMap((pid) => {
    const read = (name: string) => fs.readFileSync(`/proc/${pid}/${name}`, 'utf8');
    try {
      const status = read('status');
      const isMember = status.match(/^NSpgid:\t(\d+)/m)?.[1] === String(group);
      return isMember && !/^State:\tZ/m.test(status) ? [{ line: read('cmdline'), status }] : [];
    } catch {
      // It has ended, or it was no process.
      return [];
    }
  });
}

export const windowTitles = () => output('xwininfo', '-root', '-tree');

/** Someone without privileges, in an empty home folder. */
function ordinaryUser(home: string, groups: number[]) {
  const env = { HOME: home, TMPDIR: home, PATH: '/usr/bin:/bin', LANG: 'C.UTF-8' };
  const options = { uid: NOBODY, gid: NOBODY, cwd: home, env };
  return {
    home,
    options,
    run(program: string, args: string[], input?: string | Buffer) {
      const result = spawnSync(program, args, { ...options, input, maxBuffer: 2 ** 28 });
      const { status, stdout: bytes, stderr } = result;
      return { status, bytes, out: bytes.toString(), err: stderr.toString() };
    },
    /** Starts a program on the display, and gives a way to look at all that it has started. */
    start(program: string, ...args: string[]) {
      const { pid } = spawn(program, args, {
        ...options,
        // Without a session bus, GLib would start one that outlives the app.
        env: { ...env, DISPLAY: process.env.DISPLAY, DBUS_SESSION_BUS_ADDRESS: 'disabled:' },
        detached: true,
        stdio: 'ignore',
      });
      groups.push(pid!);
      return () => processesOf(pid!);
    },
  };
}

export type User = ReturnType<typeof ordinaryUser>;

export const test = base.extend<{ user: User }, { installed: undefined }>({
  installed: [
    async ({}, use) => {
      installTrial();
      await use(undefined);
      if (installedVersion() !== '') apt('purge', 'tarsier');
    },
    { scope: 'worker', timeout: 900_000 },
  ],
  user: async ({ installed }, use) => {
    void installed;
    const home = fs.mkdtempSync(join(tmpdir(), 'tarsier-'));
    fs.chownSync(home, NOBODY, NOBODY);
    const groups: number[] = [];
    await use(ordinaryUser(home, groups));
    for (const group of groups.filter((group) => processesOf(group).length > 0)) {
      process.kill(-group, 'SIGKILL');
    }
    await expect.poll(() => groups.flatMap(processesOf)).toEqual([]);
    fs.rmSync(home, { recursive: true });
  },
});
