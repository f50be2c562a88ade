// This file walks the streams of a compressed file, and finds the way past damaged ones.

import { isDamage } from '../../../shared/failure.js';
import { TarsierError } from '../base/error.js';
import type { DecodeContext, DecodeSettings, StreamFact } from './codec.js';
import type { InputWindow } from './input-window.js';
import { type BytePattern, MAGIC_BYTES } from './magic.js';

/**
 * Decodes a file as the formats all lay it out: as streams in a row, with zeros allowed after each
 * and junk after the last. `decodeStream` is given a seek point's state if it starts within a
 * stream.
 */
export async function* eachStream<Event>(
  input: InputWindow,
  settings: DecodeContext,
  decodeStream: (resume: Uint8Array | undefined) => AsyncGenerator<Event, void>,
): AsyncGenerator<Event | StreamFact, void> {
  const { startsStream } = settings;
  for (let resume = settings.resume; ; resume = undefined) {
    const start = input.position;
    try {
      yield* decodeStream(resume);
    } catch (error) {
      yield await skipDamage(input, settings, { error, start }, startsStream, MAGIC_BYTES);
      continue;
    }

    if (!(await input.find((bytes, at) => bytes[at] !== 0))) return;
    if (startsStream(await input.peek(MAGIC_BYTES), 0)) continue;

    const junkStart = input.position;
    if (settings.salvage && (await input.find(startsStream, MAGIC_BYTES))) {
      yield { type: 'lost', start: junkStart, end: input.position };
    } else {
      await input.skip(Infinity);
      yield { type: 'junk', length: input.position - junkStart };
      return;
    }
  }
}

/**
 * When salvaging, advances to where decoding can go on. Otherwise, or if there is no such place,
 * throws the error. The loss counts from the `start` of the damaged stream or block: what that
 * gave before the fault was noticed has passed no checksum.
 */
export async function skipDamage(
  input: InputWindow,
  settings: DecodeSettings,
  { error, start }: { readonly error: unknown; readonly start: number },
  restart: BytePattern,
  span: number,
): Promise<StreamFact> {
  if (!settings.salvage || !(error instanceof TarsierError && isDamage(error))) throw error;
  if (input.position === start && (await input.peek()).length > 0) input.advance(1);
  if (!(await input.find(restart, span))) throw error;
  return { type: 'lost', start, end: input.position };
}
