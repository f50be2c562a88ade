import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { app, protocol, session, type IpcMainEvent } from 'electron';
import { builtFile } from './built-files.js';

const SCHEME = 'app';
const APP_PAGE = `${SCHEME}://tarsier/index.html`;

/** A window never shows any page but this one. */
export const PAGE_URL = (!app.isPackaged && process.env.TARSIER_DEV_SERVER) || APP_PAGE;

const PAGE = new URL(PAGE_URL);

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' blob: data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** Settles what must be settled before the app is ready. */
export function secureApp(): void {
  // The page has an origin of its own because a `file:` page could read any other file.
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    // WebRTC obeys neither the content security policy nor the request filter.
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
    contents.on('will-attach-webview', (event) => {
      event.preventDefault();
    });
    contents.on('will-frame-navigate', (event) => {
      const isDevReload = PAGE_URL !== APP_PAGE && event.url === PAGE.href;
      if (!isDevReload) event.preventDefault();
    });
  });
}

/** Serves the page, and refuses it everything else: the network, downloads, devices. */
export function secureSession(): void {
  const { defaultSession } = session;
  protocol.handle(SCHEME, serve);
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => {
    answer(false);
  });
  defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.on('will-download', (event) => {
    event.preventDefault();
  });
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({ cancel: !isLocal(new URL(url)) });
  });
}

/** Says whether a message comes from our own page, in the top frame of its window. */
export function isFromPage({ sender, senderFrame }: IpcMainEvent): boolean {
  if (senderFrame !== sender.mainFrame || !URL.canParse(senderFrame.url)) return false;
  return isPageOrigin(new URL(senderFrame.url));
}

function isPageOrigin(url: URL): boolean {
  return url.protocol === PAGE.protocol && url.host === PAGE.host;
}

function isLocal(url: URL): boolean {
  if (isPageOrigin(url) || url.protocol === 'blob:' || url.protocol === 'data:') return true;
  const isDevTool =
    url.protocol === 'devtools:' || (url.protocol === 'ws:' && url.host === PAGE.host);
  return PAGE_URL !== APP_PAGE && isDevTool;
}

async function serve(request: Request): Promise<Response> {
  const root = builtFile('renderer');
  const file = join(root, new URL(request.url).pathname);
  const type = CONTENT_TYPES[extname(file)];
  const notFound = new Response(null, { status: 404 });
  if (type === undefined || !file.startsWith(root + sep)) return notFound;
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': CONTENT_SECURITY_POLICY,
    'X-Content-Type-Options': 'nosniff',
  };
  return readFile(file).then(
    (body) => new Response(new Uint8Array(body), { headers }),
    () => notFound,
  );
}
