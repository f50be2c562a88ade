import { type DecodeContext, type DecodeEvent, streamStart } from '../adapter.js';
import type { InputWindow } from '../input-window.js';
import { STREAM_STARTS } from '../magic.js';
import { eachStream } from '../streams.js';
import { createInflater } from './inflater.js';
import { skipHeader, Trailer } from './member.js';
import { decodeBoundary, prime } from './resume.js';
import { SeekPointFinder } from './seek-points.js';

export async function* decode(
  input: InputWindow,
  context: DecodeContext,
): AsyncGenerator<DecodeEvent, void> {
  const boundary = context.resume && decodeBoundary(context.resume);
  const inflater = createInflater(boundary?.window);
  const finder = context.seekPoints && inflater.canStopAtBlock ? new SeekPointFinder() : undefined;
  let total = 0;

  async function* inflate(trailer: Trailer): AsyncGenerator<DecodeEvent, void> {
    for (;;) {
      const stopAtBlock = finder?.wantsStop ?? false;
      const bytes = await input.peek(finder?.wantsInput);
      // Node does not say how much a failed step produced. Steps start small, so that corruption
      // takes little good data with it.
      const output = context.output().subarray(0, Math.max(512, Math.floor(total / 8)));
      const step = await inflater.step(bytes, output, stopAtBlock);
      if (step === undefined) throw input.fault('corrupt');

      const state = await finder?.observe(bytes, output, step, trailer);
      if (state !== undefined) yield { type: 'seek-point', input: input.position, state };
      input.advance(step.consumed);
      if (step.produced > 0) {
        const chunk = output.subarray(0, step.produced);
        trailer.add(chunk);
        total += chunk.length;
        yield chunk;
      } else if (step.consumed === 0 && !stopAtBlock) {
        // The data has ended, or else the input has, and then the trailer is missing.
        return;
      }
    }
  }

  async function* member(resume: Uint8Array | undefined): AsyncGenerator<DecodeEvent, void> {
    const trailer = new Trailer();
    if (resume !== undefined && boundary !== undefined) {
      trailer.bytes.set(boundary.trailer);
      await prime(inflater, boundary.lastByte, boundary.bits);
    } else {
      yield streamStart(input.position);
      await skipHeader(input);
      inflater.reset();
      finder?.restart();
    }
    yield* inflate(trailer);
    if (!trailer.bytes.equals(await input.need(Trailer.BYTES))) throw input.fault('checksum');
    input.advance(Trailer.BYTES);
  }

  try {
    yield* eachStream(input, context, STREAM_STARTS.gzip, member);
  } finally {
    inflater.close();
  }
}
