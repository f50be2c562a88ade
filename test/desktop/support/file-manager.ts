// Thunar, as the far end of drags and of the clipboard.
import { mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeTree } from '../../e2e/support/tarballs.js';
import type { Box, Screen } from './screen.js';
import { until, type Session } from './session.js';

/** With nothing around the icons, the first one is in the window's corner. */
const SETTINGS = `<channel name="thunar" version="1.0">
  <property name="last-view" type="string" value="ThunarIconView"/>
  <property name="last-side-pane" type="string" value="void"/>
  <property name="last-location-bar" type="string" value="void"/>
  <property name="last-menubar-visible" type="bool" value="false"/>
  <property name="last-statusbar-visible" type="bool" value="false"/>
  <property name="misc-volume-management" type="bool" value="false"/>
  <property name="misc-thumbnail-mode" type="string" value="THUNAR_THUMBNAIL_MODE_NEVER"/>
</channel>`;

/** This is beside a window of the default size. */
const PLACE: Box = { x: 1300, y: 40, width: 560, height: 400 };
/** This is on the icon both with and without the warning that root is shown above it. */
const FIRST_ICON = { x: PLACE.x + 40, y: PLACE.y + 58 };
const BLANK_SPACE = { x: PLACE.x + 280, y: PLACE.y + 280 };
/** Thunar draws a frame around a folder that will take what is held over it. */
const FRAME: Box = { x: PLACE.x, y: PLACE.y + 300, width: 8, height: 8 };

export class FileManager {
  private constructor(
    private readonly screen: Screen,
    private readonly window: string,
    readonly folder: string,
    private readonly atRest: string,
  ) {}

  static async open(session: Session, screen: Screen, folder: string): Promise<FileManager> {
    mkdirSync(folder, { recursive: true });
    writeTree(session.home, { 'config/xfce4/xfconf/xfce-perchannel-xml/thunar.xml': SETTINGS });
    const bare = await screen.look(FRAME);
    session.start('thunar', folder);
    const window = await screen.window(new RegExp(`^${basename(folder)}( - Thunar)?$`));
    await screen.place(window, PLACE);
    const atRest = await until('the folder is drawn', async () => {
      const look = await screen.look(FRAME);
      return look !== bare && look;
    });
    return new FileManager(screen, window, folder, atRest);
  }

  names(): string[] {
    return readdirSync(this.folder).sort();
  }

  /** Selects and copies everything. The clipboard then shows that the folder has been read. */
  async copyAll(): Promise<void> {
    const wanted = this.names().map((name) => pathToFileURL(join(this.folder, name)).href);
    await this.screen.focus(this.window);
    await until('the files are on the clipboard', async () => {
      await this.screen.press('ctrl+a', 'ctrl+c');
      const copied = (await this.screen.clipboard('text/uri-list')).split(/\s+/);
      return wanted.every((address) => copied.includes(address));
    });
  }

  /** Begins to drag everything in the folder. */
  async pickUpAll(): Promise<void> {
    await this.copyAll();
    await this.screen.pickUp(FIRST_ICON);
  }

  /** Brings the pointer over the folder, without waiting for it to answer. */
  approach(): Promise<void> {
    return this.screen.moveTo(BLANK_SPACE);
  }

  async isWelcoming(): Promise<boolean> {
    return (await this.screen.look(FRAME)) !== this.atRest;
  }

  /** Holds the drag over the folder until it is welcome there. */
  hover(): Promise<void> {
    return this.screen.holdOver(BLANK_SPACE, () => this.isWelcoming());
  }

  async receive(): Promise<void> {
    await this.hover();
    await this.screen.letGo();
    await until('the drop is over', async () => !(await this.isWelcoming()));
  }

  /** Pasting is off until Thunar has asked what the clipboard holds, so it is tried until it takes. */
  async paste(): Promise<void> {
    const before = this.names().length;
    await this.screen.focus(this.window);
    await until('something has been pasted', async () => {
      if (this.names().length > before) return true;
      await this.screen.press('ctrl+v');
      return false;
    });
  }
}
