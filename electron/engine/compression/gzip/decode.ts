import { type DecodeContext, type DecodeEvents, streamStart } from '../codec.js';
import type { InputWindow } from '../input-window.js';
import { eachStream } from '../streams.js';
import { createInflater } from './inflater.js';
import { skipHeader, Trailer } from './member.js';
import { decodeBoundary, prime } from './resume.js';
import { SeekPointFinder } from './seek-points.js';

export async function* decode(input: InputWindow, context: DecodeContext): DecodeEvents {
  const boundary = context.resume && decodeBoundary(context.resume);
  const inflater = createInflater(boundary?.window);
  const finder = context.seekPoints && inflater.canStopAtBlock ? new SeekPointFinder() : undefined;
  let total = 0;

  async function* inflate(): DecodeEvents {
    for (;;) {
      const stopAtBlock = finder?.wantsStop ?? false;
      const bytes = await input.peek(finder?.wantsInput);
      // Node does not say how much a failed step produced. Steps start small, so that corruption
      // takes little good data with it.
      const output = context.output().subarray(0, Math.max(512, Math.floor(total / 8)));
      const step = await inflater.step(bytes, output, stopAtBlock);
      if (step === undefined) throw input.fault('corrupt');

      const state = await finder?.observe(bytes, output, step);
      if (state !== undefined) yield { type: 'seek-point', input: input.position, state };
      input.advance(step.consumed);
      if (step.produced > 0) {
        total += step.produced;
        yield output.subarray(0, step.produced);
      } else if (step.consumed === 0 && !stopAtBlock) {
        // The data has ended, or else the input has, and then the trailer is missing.
        return;
      }
    }
  }

  async function* member(resume: Uint8Array | undefined): DecodeEvents {
    if (resume !== undefined && boundary !== undefined) {
      await prime(inflater, boundary.lastByte, boundary.bits);
    } else {
      yield streamStart(input.position);
      await skipHeader(input);
      inflater.reset();
      finder?.restart();
    }
    yield* inflate();
    const trailerStart = input.position;
    const stored = Uint8Array.from(await input.take(Trailer.BYTES));
    yield { type: 'trailer', input: trailerStart, stored };
  }

  try {
    yield* eachStream(input, context, member);
  } finally {
    inflater.close();
  }
}
