// This file decodes the formats that have no magic number. Each is one stream, without seek points.
import { constants, createBrotliDecompress, createInflate } from 'node:zlib';
import type { DecodeContext, DecodeEvents, Decoder } from './codec.js';
import { type Steps, stepsOf } from './gzip/inflater.js';
import type { InputWindow } from './input-window.js';

export const BROTLI: Decoder = {
  decode: (input, context) =>
    decode(input, context, stepsOf(createBrotliDecompress, constants.BROTLI_OPERATION_FLUSH)),
};

export const ZLIB: Decoder = {
  decode: (input, context) =>
    decode(input, context, stepsOf(createInflate, constants.Z_SYNC_FLUSH)),
};

async function* decode(input: InputWindow, context: DecodeContext, steps: Steps): DecodeEvents {
  try {
    for (let total = 0; ;) {
      // Steps start small, so that corruption takes little good data with it.
      const output = context.output().subarray(0, Math.max(512, Math.floor(total / 8)));
      const step = await steps.step(await input.peek(), output);
      if (step === undefined) throw input.fault('corrupt');
      if (step.consumed === 0 && step.produced === 0) break;
      input.advance(step.consumed);
      total += step.produced;
      if (step.produced > 0) yield output.subarray(0, step.produced);
    }
    // Only a stream that has ended has no use for one more byte.
    if ((await steps.step(Buffer.alloc(1), Buffer.alloc(1)))?.consumed !== 0) throw input.cutOff();
  } finally {
    steps.close();
  }
  if (!(await input.find((bytes, at) => bytes[at] !== 0))) return;
  const junkStart = input.position;
  await input.skip(Infinity);
  yield { type: 'junk', length: input.position - junkStart };
}
