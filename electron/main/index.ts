import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { app } from 'electron';
import { z } from 'zod';
import { archiveArguments } from './arguments.js';
import { WINDOW_ICON } from './built-files.js';
import { Desktop } from './desktop.js';
import { Preferences } from './preferences.js';
import { routeCalls } from './router.js';
import { removeScratch, sweepScratch } from './scratch.js';
import { secureApp, secureSession } from './security.js';
import { WorkerLink } from './worker-link.js';

/** What a second launch hands to the first. Chromium reorders the `argv` that it passes itself. */
const handover = z.object({ archives: z.array(z.string()) });

/** The `appId` of the installer, by which Windows ties the jump list to its shortcut. */
const APP_ID = 'app.tarsier.Tarsier';

function start(archives: string[]): void {
  let desktop: Desktop | undefined;

  /** Files can arrive before the app is ready: macOS sends the one that launched it that way. */
  const show = (paths: readonly string[]): void => {
    if (desktop === undefined) archives.push(...paths);
    else if (paths.length > 0) desktop.open(paths);
    else desktop.activate();
  };

  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  secureApp();
  WorkerLink.warmUp();
  const preferences = new Preferences(join(app.getPath('userData'), 'preferences.json'));

  app.on('open-file', (event, path) => {
    event.preventDefault();
    show([path]);
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    show(handover.safeParse(data).data?.archives ?? []);
  });
  app.on('activate', () => {
    show([]);
  });
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit();
  });
  app.on('will-quit', () => {
    preferences.flush();
    removeScratch();
  });

  void app.whenReady().then(async () => {
    secureSession();
    app.setAboutPanelOptions({
      applicationName: 'Tarsier',
      applicationVersion: app.getVersion(),
      iconPath: WINDOW_ICON,
    });
    desktop = new Desktop(preferences);
    routeCalls(desktop);
    show(archives);
    await sweepScratch();
  });
}

// In Electron 33, optimised code that looks for a byte in a Buffer over shared memory, such as a
// chunk from a decompressing thread, ends the whole process. This holds for every thread.
if (process.versions.electron.startsWith('33.')) setFlagsFromString('--no-turbo-fast-api-calls');

const archives = archiveArguments(process.argv, process.cwd()).slice(
  // A stock Electron takes the app's own folder as its first argument.
  process.defaultApp ? 1 : 0,
);
if (app.requestSingleInstanceLock({ archives })) start(archives);
else app.quit();
