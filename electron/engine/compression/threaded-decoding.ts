// Decodes a file on a helper thread, so that the caller can parse and write meanwhile. Output goes
// into a ring of shared slots; messages say, in order, what is there.
import type { MessagePort } from 'node:worker_threads';
import type { Failure } from '../../../shared/failure.js';
import { TarsierError, toFailure } from '../error.js';
import { type DecodeEvents, type DecodeSettings, type Notice, OUTPUT_BYTES } from './adapter.js';
import { decodeLayer, verifyLayer } from './adapters.js';
import type { Decoding } from './decoded-source.js';
import { FileSource, type OpenFile } from './file-source.js';
import { HelperThread } from '../helper-thread.js';
import { InputWindow } from './input-window.js';

const SLOTS = 8;

export interface DecodingAssignment {
  readonly role: 'decoding';
  /** These decode into the buffer that their context gives them. */
  readonly format: 'gzip' | 'zstd';
  readonly file: OpenFile;
  readonly settings: DecodeSettings;
  readonly ring: SharedArrayBuffer;
  /** One number: how many slots hold output that the reader is not done with. */
  readonly filled: Int32Array;
}

type Report =
  | Notice
  | { readonly type: 'output'; readonly length: number; readonly position: number }
  | { readonly type: 'end'; readonly position: number }
  | { readonly type: 'failure'; readonly failure: Failure };

function slot(ring: SharedArrayBuffer, turn: number, length = OUTPUT_BYTES): Buffer {
  return Buffer.from(ring, (turn % SLOTS) * OUTPUT_BYTES, length);
}

export function decodeOnThread(
  format: DecodingAssignment['format'],
  { fd, size }: OpenFile,
  settings: DecodeSettings,
): Decoding {
  let position = 0;

  async function* events(): DecodeEvents {
    const ring = new SharedArrayBuffer(SLOTS * OUTPUT_BYTES);
    const filled = new Int32Array(new SharedArrayBuffer(4));
    const file = { fd, size };
    const thread = new HelperThread<Report>('#compression-thread', {
      role: 'decoding',
      format,
      file,
      settings,
      ring,
      filled,
    });
    try {
      for (let turn = 0; ;) {
        const report = await thread.receive();
        switch (report.type) {
          case 'output':
            position = report.position;
            yield slot(ring, turn++, report.length);
            Atomics.sub(filled, 0, 1);
            Atomics.notify(filled, 0);
            break;
          case 'end':
            position = report.position;
            return;
          case 'failure':
            throw new TarsierError(report.failure.code, report.failure.message, report.failure);
          default:
            yield report;
        }
      }
    } finally {
      await thread.close();
    }
  }

  return {
    events: verifyLayer(format, events(), settings),
    position: () => position,
    close: () => Promise.resolve(),
  };
}

/** The helper thread's side. */
export async function serveDecoding(
  { format, file, settings, ring, filled }: DecodingAssignment,
  port: MessagePort,
): Promise<void> {
  const send = (report: Report): void => port.postMessage(report);
  const input = new InputWindow(new FileSource(file), format, 0);
  let turn = 0;
  const output = (): Buffer => {
    while (Atomics.load(filled, 0) === SLOTS) Atomics.wait(filled, 0, SLOTS);
    return slot(ring, turn);
  };
  try {
    for await (const event of decodeLayer(format, input, { ...settings, output })) {
      if (Buffer.isBuffer(event)) {
        turn++;
        Atomics.add(filled, 0, 1);
        send({ type: 'output', length: event.length, position: input.position });
      } else {
        send(event);
      }
    }
    send({ type: 'end', position: input.position });
  } catch (error) {
    send({ type: 'failure', failure: toFailure(error) });
  }
}
