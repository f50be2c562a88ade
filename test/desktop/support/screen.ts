// The real pointer, keyboard and windows of a session.
import type { Locator } from '@playwright/test';
import { until, type Session } from './session.js';

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** A place on the screen, or the middle of an element in one of the app's windows. */
export type Target = Point | Locator;

const STEPS = 12;

export class Screen {
  private pointer: Point = { x: 0, y: 0 };

  constructor(private readonly session: Session) {}

  private xdotool(...args: (string | number)[]): Promise<string> {
    return this.session.run('xdotool', ...args);
  }

  /** The windows that the window manager has, by title. */
  async windows(): Promise<Map<string, string>> {
    const list = await this.session.run('xprop', '-root', '_NET_CLIENT_LIST');
    const ids = (list.match(/0x[0-9a-f]+/g) ?? []).map((id) => String(Number(id)));
    // A window can close between the two questions.
    const titleOf = (id: string) => this.xdotool('getwindowname', id).catch(() => '');
    return new Map(await Promise.all(ids.map(async (id) => [await titleOf(id), id] as const)));
  }

  /** Waits for the window with this title, and gives its id. */
  window(title: string | RegExp): Promise<string> {
    const matches = (name: string) =>
      typeof title === 'string' ? name === title : title.test(name);
    return until(`there is a window ${title}`, async () => {
      return [...(await this.windows())].find(([name]) => matches(name))?.[1];
    });
  }

  async isOpen(id: string): Promise<boolean> {
    return [...(await this.windows()).values()].includes(id);
  }

  async focus(id: string): Promise<void> {
    await until('the window has the focus', async () => {
      await this.xdotool('windowactivate', id);
      return (await this.xdotool('getwindowfocus').catch(() => '')) === id;
    });
  }

  async boxOf(id: string): Promise<Box> {
    const info = await this.session.run('xwininfo', '-id', id);
    const field = (name: string) => Number(new RegExp(`${name}: +(-?\\d+)`).exec(info)![1]);
    const [x, y] = [field('Absolute upper-left X'), field('Absolute upper-left Y')];
    return { x, y, width: field('Width'), height: field('Height') };
  }

  async place(id: string, box: Box): Promise<void> {
    await until('the window is in its place', async () => {
      await this.xdotool('windowsize', id, box.width, box.height, 'windowmove', id, box.x, box.y);
      const now = await this.boxOf(id);
      return Object.entries(box).every(([side, value]) => now[side] === value);
    });
  }

  async pointOf(target: Target): Promise<Point> {
    if ('x' in target) return target;
    const box = (await target.boundingBox())!;
    // The menu bar is part of the window, and lies above the page.
    const page = await target.page().evaluate(() => ({
      x: screenX,
      y: screenY + outerHeight - innerHeight,
    }));
    return {
      x: Math.round(page.x + box.x + box.width / 2),
      y: Math.round(page.y + box.y + box.height / 2),
    };
  }

  /** Moves the pointer as a hand does, through the places on the way. */
  async moveTo(target: Target): Promise<void> {
    await this.xdotool(...this.way(await this.pointOf(target)));
  }

  private way(to: Point): (string | number)[] {
    const from = this.pointer;
    this.pointer = to;
    return Array.from({ length: STEPS }, (_, step) => {
      const along = (a: number, b: number) => Math.round(a + ((b - a) * (step + 1)) / STEPS);
      return ['mousemove', along(from.x, to.x), along(from.y, to.y)];
    }).flat();
  }

  private async jumpTo(target: Target, ...then: (string | number)[]): Promise<void> {
    this.pointer = await this.pointOf(target);
    await this.xdotool('mousemove', this.pointer.x, this.pointer.y, ...then);
  }

  click(target: Target): Promise<void> {
    return this.jumpTo(target, 'click', 1);
  }

  /** Presses the button, and pulls far enough for that to be a drag. */
  async pickUp(target: Target): Promise<void> {
    await this.jumpTo(target, 'mousedown', 1);
    await this.moveTo({ x: this.pointer.x + 24, y: this.pointer.y });
  }

  /** Programs answer a drag only when it moves, so the hand trembles until `isReady`. */
  async holdOver(target: Target, isReady: () => Promise<boolean>): Promise<void> {
    await this.moveTo(target);
    const { x, y } = this.pointer;
    let turn = 0;
    await until('the drag is answered', async () => {
      await this.jumpTo({ x: x + (++turn % 2), y });
      return isReady();
    });
  }

  /** Lets go over the target, once the app shows the `promise` of what that will do. */
  async dropOn(target: Target, promise: Locator): Promise<void> {
    await this.holdOver(target, () => promise.isVisible());
    await this.letGo();
  }

  /** Presses, moves and lets go, with no pause at all. */
  async flick(from: Target, to: Point): Promise<void> {
    await this.jumpTo(from);
    await this.xdotool('mousedown', 1, ...this.way(to), 'mouseup', 1);
  }

  async letGo(): Promise<void> {
    await this.xdotool('mouseup', 1);
  }

  /** Keys are named as X names them: `ctrl+s`, `Return`. */
  async press(...keys: string[]): Promise<void> {
    await this.xdotool('key', ...keys);
  }

  async type(text: string): Promise<void> {
    await this.xdotool('type', '--delay', 2, '--', text);
  }

  /** What the clipboard offers in one format, or '' if it has no such thing. */
  clipboard(format = 'UTF8_STRING'): Promise<string> {
    return this.session.run('xclip', '-o', '-selection', 'clipboard', '-t', format).catch(() => '');
  }

  /** A digest of what a part of the screen shows. */
  look({ x, y, width, height }: Box): Promise<string> {
    const crop = `${width}x${height}+${x}+${y}`;
    const digest = ['-format', '%#', 'info:'];
    return this.session.run('import', '-silent', '-window', 'root', '-crop', crop, ...digest);
  }

  /** Pictures the whole screen, with its native dialogs, menus and drag images. */
  async screenshot(path: string): Promise<void> {
    await this.session.run('import', '-silent', '-window', 'root', path);
  }
}
