import type { WorkerChannel } from '../../shared/ipc/map.js';
import type { ToWorker } from '../../shared/ipc/wire.js';
import { temporaryFiles } from '../engine/io/index.js';
import { type CallContext, type Handler, runCall } from './call.js';
import { jobHandlers } from './jobs/index.js';
import { guardMemory } from './memory-guard.js';
import { mainPort, post, receiveAnswer } from './port.js';
import { foldersAbove } from './session/browse/folders-above.js';
import { browseHandlers } from './session/browse/index.js';
import { editHandlers } from './session/edit/index.js';
import { inspectHandlers } from './session/inspect/index.js';

// A worker is started ahead of need, so whatever these tables import is ready when an archive is
// dropped. Everything else is imported by the handler that needs it.
const handlers: { readonly [C in WorkerChannel]: Handler<C> } = {
  ...browseHandlers,
  ...inspectHandlers,
  ...jobHandlers,
  ...editHandlers,
  foldersAbove,
};

guardMemory();
temporaryFiles.on('made', (path) => post({ type: 'temporary', path }));

mainPort().on('message', (message: ToWorker) => {
  if (message.type === 'answer') {
    receiveAnswer(message.id, message.outcome);
    return;
  }
  const { id, channel, input, cancelled } = message;
  // The main process has validated the input against this channel's schema.
  const handler = handlers[channel] as (input: unknown, context: CallContext<unknown>) => unknown;
  void runCall(
    (context) => handler(input, context),
    cancelled,
    (update) => {
      post({ type: 'update', id, update });
    },
  );
});
