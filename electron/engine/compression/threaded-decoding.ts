// Decodes a file on a helper thread, so that the caller can parse and write meanwhile. Output goes
// into a ring of shared slots; messages say, in order, what is there.
import type { MessagePort } from 'node:worker_threads';
import type { AnyCompression } from '../../../shared/compression.js';
import type { Failure } from '../../../shared/failure.js';
import { TarsierError, toFailure } from '../base/error.js';
import { HelperThread } from '../io/helper-thread.js';
import { Input, type Span } from '../io/input.js';
import { InputStream } from '../io/input-stream.js';
import {
  type DecodeEvent,
  type DecodeEvents,
  type DecodeSettings,
  OUTPUT_BYTES,
  type StreamFact,
} from './codec.js';
import type { Decoding } from './decoded-source.js';
import { InputWindow } from './input-window.js';
import { decodeLayer, verifyLayer } from './table.js';

const SLOTS = 8;

export interface DecodingAssignment {
  readonly role: 'decoding';
  readonly format: AnyCompression;
  readonly spans: readonly Span[];
  readonly settings: DecodeSettings;
  readonly ring: SharedArrayBuffer;
  /** Its one number counts the slots that hold output which the reader is not done with. */
  readonly filled: Int32Array;
}

type Report =
  | StreamFact
  | { readonly type: 'output'; readonly length: number; readonly position: number }
  | { readonly type: 'end'; readonly position: number }
  | { readonly type: 'failure'; readonly failure: Failure };

function slot(ring: SharedArrayBuffer, turn: number, length = OUTPUT_BYTES): Buffer {
  return Buffer.from(ring, (turn % SLOTS) * OUTPUT_BYTES, length);
}

export function decodeOnThread(
  format: AnyCompression,
  file: Input,
  settings: DecodeSettings,
): Decoding {
  let position = 0;

  async function* events(): DecodeEvents {
    const ring = new SharedArrayBuffer(SLOTS * OUTPUT_BYTES);
    const filled = new Int32Array(new SharedArrayBuffer(4));
    const thread = new HelperThread<Report>('#compression-thread', {
      role: 'decoding',
      format,
      spans: file.spans,
      settings,
      ring,
      filled,
    });
    try {
      let repeated = yield* upToFirstOutput(format, file, settings);
      for (let turn = 0; ;) {
        const report = await thread.receive();
        const isRepeat = turn === 0 || repeated > 0;
        switch (report.type) {
          case 'output':
            position = report.position;
            if (report.length > repeated) yield slot(ring, turn, report.length).subarray(repeated);
            repeated = Math.max(0, repeated - report.length);
            turn++;
            Atomics.sub(filled, 0, 1);
            Atomics.notify(filled, 0);
            break;
          case 'end':
            position = report.position;
            return;
          case 'failure':
            throw new TarsierError(report.failure.code, report.failure.message, report.failure);
          default:
            if (!isRepeat) yield report;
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

/**
 * Decodes here what the thread will say first, and returns how much output that was. Starting a
 * thread takes a tenth of a second, in which a window can already show its first rows.
 */
async function* upToFirstOutput(
  format: AnyCompression,
  file: Input,
  settings: DecodeSettings,
): AsyncGenerator<DecodeEvent, number> {
  const buffer = Buffer.allocUnsafeSlow(OUTPUT_BYTES);
  for await (const event of decodeFile(format, file, settings, () => buffer).events) {
    yield event;
    if (Buffer.isBuffer(event)) return event.length;
  }
  return 0;
}

function decodeFile(
  format: AnyCompression,
  file: Input,
  settings: DecodeSettings,
  output: () => Buffer,
): { input: InputWindow; events: DecodeEvents } {
  const input = new InputWindow(new InputStream(file), format, 0);
  return { input, events: decodeLayer(input, settings, output) };
}

/** Decodes the file into the ring. It runs on the helper thread. */
export async function serveDecoding(
  { format, spans, settings, ring, filled }: DecodingAssignment,
  port: MessagePort,
): Promise<void> {
  const send = (report: Report): void => port.postMessage(report);
  let turn = 0;
  const output = (): Buffer => {
    while (Atomics.load(filled, 0) === SLOTS) Atomics.wait(filled, 0, SLOTS);
    return slot(ring, turn);
  };
  const { input, events } = decodeFile(format, new Input(spans), settings, output);
  try {
    for await (const event of events) {
      if (Buffer.isBuffer(event)) {
        // A program's output comes in buffers of its own, each much shorter than a slot.
        if (event.buffer !== ring) event.copy(output());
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
