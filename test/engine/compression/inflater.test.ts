import { deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  createInflater,
  type Inflater,
  streamInflater,
} from '../../../electron/engine/compression/gzip/inflater.js';
import { expectBytes, MiB, mixture } from './support.js';

const CONTENT = mixture(MiB);
const WINDOW = CONTENT.subarray(0, 20_000);

/** Steps until nothing moves, and gives the output with the input that is left. */
async function inflate(inflater: Inflater, input: Buffer) {
  const chunks: Buffer[] = [];
  for (let rest = input; ;) {
    const output = Buffer.alloc(10_000);
    const step = await inflater.step(rest.subarray(0, 7000), output);
    if (step === undefined) return undefined;
    if (step.consumed + step.produced === 0) return { output: Buffer.concat(chunks), rest };
    chunks.push(output.subarray(0, step.produced));
    rest = rest.subarray(step.consumed);
  }
}

test('this Node has the internals that the fast inflater needs', () => {
  expect(createInflater().canStopAtBlock).toBe(true);
});

describe.each([createInflater, streamInflater])('%o', (create) => {
  test('stops at the end of the data, and starts again after corruption', async () => {
    const inflater = create(WINDOW);
    const packed = deflateRawSync(CONTENT, { dictionary: WINDOW });
    for (const rest of ['a trailer', '']) {
      const result = await inflate(inflater, Buffer.concat([packed, Buffer.from(rest)]));
      expectBytes(result!.output, CONTENT);
      expect(String(result!.rest)).toBe(rest);
      inflater.reset();
      expect(await inflate(inflater, Buffer.alloc(100, 0xff))).toBeUndefined();
      inflater.reset();
    }
    inflater.close();
  });
});
