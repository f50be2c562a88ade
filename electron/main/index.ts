import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { app } from 'electron';
import { commandArguments, launchRequest, type LaunchRequest, parseLaunch } from './arguments.js';
import { WINDOW_ICON } from './built-files.js';
import { runCommand } from './command.js';
import { Desktop } from './desktop.js';
import { distinctArchives } from './distinct-archives.js';
import { Preferences } from './preferences.js';
import { routeCalls } from './router.js';
import { removeScratch, sweepScratch } from './scratch.js';
import { secureApp, secureSession } from './security.js';
import { WorkerLink } from './worker-link.js';

/**
 * Windows ties the jump list to the app's shortcut by this id, which is the installer's `appId`.
 */
const APP_ID = 'app.tarsier.Tarsier';

const ACTIVATE: LaunchRequest = { action: 'open', paths: [] };

function start(first: LaunchRequest): void {
  let desktop: Desktop | undefined;
  /** Files can arrive before the app is ready: macOS sends the one that launched it that way. */
  const early = [first];

  const serve = (request: LaunchRequest): void => {
    const { action, paths } = request;
    if (desktop === undefined) early.push(request);
    else if (paths.length === 0) desktop.activate();
    else if (action === 'extract-here') desktop.extractHere(paths);
    else if (action === 'create') desktop.create(paths);
    else void distinctArchives(paths).then((archives) => desktop?.open(archives));
  };

  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  secureApp();
  WorkerLink.warmUp();
  const preferences = new Preferences(join(app.getPath('userData'), 'preferences.json'));

  app.on('open-file', (event, path) => {
    event.preventDefault();
    serve({ action: 'open', paths: [path] });
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    // Chromium reorders the `argv` that it passes itself.
    serve(launchRequest.safeParse(data).data ?? ACTIVATE);
  });
  app.on('activate', () => {
    serve(ACTIVATE);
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
    const withPaths = early.filter(({ paths }) => paths.length > 0);
    for (const request of withPaths.length > 0 ? withPaths : [ACTIVATE]) serve(request);
    await sweepScratch();
  });
}

// In Electron 33, optimised code that looks for a byte in a Buffer over shared memory, such as a
// chunk from a decompressing thread, ends the whole process. This holds for every thread.
if (process.versions.electron.startsWith('33.')) setFlagsFromString('--no-turbo-fast-api-calls');

const command = commandArguments(process.argv);
if (command !== undefined) await runCommand(command);

const { action, paths } = parseLaunch(process.argv, process.cwd());
// A stock Electron takes the app's own folder as its first argument.
const request = { action, paths: paths.slice(process.defaultApp ? 1 : 0) };
if (app.requestSingleInstanceLock(request)) start(request);
else app.quit();
