// A desktop of a test's own: a display, a message bus and a window manager. It never uses the user's.
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { writeTree } from '../../e2e/support/tarballs.js';
import { privateFolders } from '../../support/private-folders.js';

/** A press focuses and raises a window, as it does everywhere. No key is the window manager's. */
const OPENBOX_SETTINGS = `<openbox_config xmlns="http://openbox.org/3.4/rc">
  <focus><focusNew>yes</focusNew></focus>
  <theme><keepBorder>no</keepBorder></theme>
  <desktops><number>1</number></desktops>
  <mouse><context name="Client">
    <mousebind button="Left" action="Press"><action name="Focus"/><action name="Raise"/></mousebind>
  </context></mouse>
  <applications><application class="*"><decor>no</decor></application></applications>
</openbox_config>`;

/** How often a condition is looked at. Playwright's own intervals grow to a second. */
const OFTEN = { intervals: [20, 50, 100] };

export class Session {
  /** Puts a program on this desktop. */
  readonly env: Record<string, string | undefined>;
  private readonly started: ChildProcess[] = [];

  constructor(
    readonly home: string,
    private readonly workingFolder: string,
  ) {
    this.env = {
      ...privateFolders(home),
      HOME: home,
      XDG_RUNTIME_DIR: home,
      XDG_CURRENT_DESKTOP: undefined,
      XDG_SESSION_TYPE: 'x11',
      WAYLAND_DISPLAY: undefined,
      BROWSER: undefined,
      GDK_BACKEND: 'x11',
      GDK_SCALE: '1',
      GIO_USE_VFS: 'local',
      GSETTINGS_BACKEND: 'memory',
      GTK_THEME: 'Adwaita',
      LC_ALL: 'C.UTF-8',
      NO_AT_BRIDGE: '1',
    };
  }

  async begin(): Promise<void> {
    writeTree(this.home, {
      'config/openbox/rc.xml': OPENBOX_SETTINGS,
      'config/gtk-3.0/settings.ini': '[Settings]\ngtk-enable-animations=0\ngtk-cursor-blink=0\n',
    });
    const screen = ['-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'];
    this.env.DISPLAY = `:${await firstLine(this.start('Xvfb', '-displayfd', '1', ...screen))}`;
    const address = `--address=unix:path=${join(this.home, 'bus')}`;
    this.env.DBUS_SESSION_BUS_ADDRESS = await firstLine(
      this.start('dbus-daemon', '--session', '--nofork', '--print-address', address),
    );
    await firstLine(this.start('openbox', '--sm-disable', '--startup', 'echo ready'));
  }

  /** Starts a program that runs until the session ends. */
  start(program: string, ...args: string[]): ChildProcess {
    const child = spawn(program, args, {
      env: { ...process.env, ...this.env },
      cwd: this.workingFolder,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.started.push(child);
    return child;
  }

  /** Runs a program to its end, and gives what it printed. */
  async run(program: string, ...args: (string | number)[]): Promise<string> {
    const options = { env: { ...process.env, ...this.env }, timeout: 30_000 };
    return (await promisify(execFile)(program, args.map(String), options)).stdout.trim();
  }

  /** The services that the bus started end with it. */
  async end(): Promise<void> {
    for (const child of this.started.reverse()) {
      if (child.kill()) await once(child, 'exit');
    }
  }
}

/** Does `step` again and again, until it gives something other than false or undefined. */
export async function until<T>(what: string, step: () => Promise<T | false | undefined>) {
  let result: T | false | undefined;
  const isMet = async () => (result = await step()) !== false && result !== undefined;
  await expect.poll(isMet, { ...OFTEN, message: `Waiting until ${what}` }).toBe(true);
  return result as T;
}

/** Each of the servers prints a line once it is ready. */
function firstLine(child: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    child.stdout!.setEncoding('utf8').once('data', (text: string) => resolve(text.trim()));
    child.once('error', reject);
    child.once('exit', () => reject(new Error(`${child.spawnfile} did not start.`)));
  });
}
