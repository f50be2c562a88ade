import { contextBridge, ipcRenderer, webUtils, type IpcRendererEvent } from 'electron';
import { CALLS, EVENTS } from '../../shared/ipc/map.js';
import { isOutcome, WIRE, type Update } from '../../shared/ipc/wire.js';

/**
 * Declares the little of the DOM that is used here, since this file is checked with the code that
 * runs on Node.
 */
declare const window: {
  addEventListener(
    type: 'drop' | 'paste',
    listener: (event: FileEvent) => void,
    options: { capture: true },
  ): void;
};

interface FileEvent {
  readonly isTrusted: boolean;
  readonly dataTransfer?: { files: File[] } | null;
  readonly clipboardData?: { files: File[] } | null;
}

type Stop = () => void;

const callers = new Map<number, (update: Update) => void>();
// Ids start from the time, so that an answer meant for the page before a reload matches no call.
let nextId = Date.now() * 1000;

ipcRenderer.on(WIRE.update, (_event, id: number, update: Update) => {
  const caller = callers.get(id);
  if (isOutcome(update)) callers.delete(id);
  caller?.(update);
});

function call(channel: string, payload: unknown, onUpdate: (update: Update) => void): Stop {
  const id = nextId++;
  ipcRenderer.send(WIRE.call, id, channel, payload);
  callers.set(id, onUpdate);
  return () => {
    ipcRenderer.send(WIRE.cancel, id);
  };
}

function listen(name: string, listener: (data: unknown) => void): Stop {
  const relay = (_event: IpcRendererEvent, sent: string, data: unknown): void => {
    if (sent === name) listener(data);
  };
  ipcRenderer.on(WIRE.event, relay);
  return () => {
    ipcRenderer.off(WIRE.event, relay);
  };
}

// A drop or a paste grants access to files, so the page has no method to report one: it is seen
// here, out of the page's reach, and only if the browser vouches that the user made it.
for (const type of ['drop', 'paste'] as const) {
  const report = ({ isTrusted, dataTransfer, clipboardData }: FileEvent): void => {
    if (!isTrusted) return;
    const files = Array.from((dataTransfer ?? clipboardData)?.files ?? []);
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter((path) => path !== '');
    ipcRenderer.send(WIRE[type], paths);
  };
  window.addEventListener(type, report, { capture: true });
}

ipcRenderer.setMaxListeners(0);

contextBridge.exposeInMainWorld('tarsier', {
  ...Object.fromEntries(
    Object.entries(CALLS)
      .filter(([, signature]) => signature.route !== 'internal')
      .map(([channel]) => [channel, call.bind(undefined, channel)]),
  ),
  ...Object.fromEntries(Object.keys(EVENTS).map((name) => [name, listen.bind(undefined, name)])),
});
