import { isAbsolute } from 'node:path';
import { ipcMain } from 'electron';
import { z } from 'zod';
import type { Failure } from '../../shared/failure.js';
import { CALLS, type Channel, type ChannelTo, type WorkerChannel } from '../../shared/ipc/map.js';
import { parsePayload } from '../../shared/ipc/user-path.js';
import { isOutcome, WIRE, type Update } from '../../shared/ipc/wire.js';
import type { AppWindow } from './app-window.js';
import type { Desktop } from './desktop.js';
import { ownFilesOnClipboard } from './file-clipboard.js';
import { mainHandlers } from './handlers.js';
import { isFromPage } from './security.js';

const callMessage = z.tuple([z.number(), z.string(), z.unknown()]);
const cancelMessage = z.tuple([z.number()]);
const dropMessage = z.tuple([z.array(z.string().refine(isAbsolute))]);

const MALFORMED: Failure = {
  code: 'invalid-argument',
  message: 'The window made a request that Tarsier does not understand.',
};
const NOT_GIVEN: Failure = {
  code: 'invalid-argument',
  message: 'Tarsier uses only the files and folders that you have opened, chosen or dropped.',
};

/**
 * Receives every call from the pages. It checks the sender, the payload and its paths, and then
 * passes the call on.
 */
export function routeCalls(desktop: Desktop): void {
  function receive<T>(
    channel: string,
    schema: z.ZodType<T>,
    act: (window: AppWindow, message: T) => void,
  ): void {
    ipcMain.on(channel, (event, ...args: unknown[]) => {
      const window = desktop.windowOf(event.sender);
      const message = schema.safeParse(args);
      if (window !== undefined && isFromPage(event) && message.success) act(window, message.data);
    });
  }

  receive(WIRE.call, callMessage, (window, [id, channel, payload]) => {
    const cancel = dispatch(desktop, window, channel, payload, (update) => {
      if (isOutcome(update)) window.calls.delete(id);
      window.send(WIRE.update, id, update);
    });
    if (cancel !== undefined) window.calls.set(id, cancel);
  });
  receive(WIRE.cancel, cancelMessage, (window, [id]) => window.calls.get(id)?.());
  receive(WIRE.drop, dropMessage, (window, [paths]) => (window.lastDrop = paths));
  receive(WIRE.paste, dropMessage, (window, [paths]) => {
    window.lastDrop = paths.length > 0 ? paths : ownFilesOnClipboard();
  });
}

/** Returns the way to cancel, for a call that has one. */
function dispatch(
  desktop: Desktop,
  window: AppWindow,
  channel: string,
  payload: unknown,
  reply: (update: Update) => void,
): (() => void) | undefined {
  const signature = Object.hasOwn(CALLS, channel) ? CALLS[channel as Channel] : undefined;
  const parsed = signature && parsePayload(signature.input, payload);
  if (signature === undefined || signature.route === 'internal' || parsed === undefined) {
    reply({ type: 'failure', failure: MALFORMED });
    return undefined;
  }
  const { input, paths } = parsed;
  if (!paths.every((path) => window.mayReach(path))) {
    reply({ type: 'failure', failure: NOT_GIVEN });
    return undefined;
  }
  const route: string = signature.route;
  if (route === 'query') return window.query(channel as WorkerChannel, input, reply);
  if (route !== 'main') {
    return window.jobs.start(channel as WorkerChannel, input, route === 'job', reply);
  }
  const handler = mainHandlers[channel as ChannelTo<'main'>];
  void settle(() => handler(input as never, window, desktop)).then(reply);
  return undefined;
}

async function settle(run: () => unknown): Promise<Update> {
  try {
    return { type: 'result', value: await run() };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return { type: 'failure', failure: { code: 'io', message } };
  }
}
