import { appLimit, memoryText } from '../../base/app-limit.js';
import { TarsierError } from '../../base/error.js';
import { type DecodeContext, type DecodeEvents, streamStart } from '../codec.js';
import type { Fault } from '../faults.js';
import type { InputWindow } from '../input-window.js';
import { eachStream } from '../streams.js';
import { framePieces, peekFrameHeader, ZSTD_BLOCK_BYTES } from './frame.js';
import { zstdLibrary, zstdMissing } from './library.js';
import { decodeWithProgram, startDecodingProgram } from './program.js';

/** Tells the fault from libzstd's wording, which is all that the libraries pass on. */
function faultOf(complaint: string): Fault {
  if (/too much memory|not enough memory/i.test(complaint)) return 'memory';
  if (/dictionary mismatch/i.test(complaint)) return 'dictionary';
  return /checksum/i.test(complaint) ? 'checksum' : 'corrupt';
}

export async function* decode(input: InputWindow, context: DecodeContext): DecodeEvents {
  const limitHere = Math.min(context.memoryLimit, appLimit('zstdWindowBytes'));
  const memory = (await peekFrameHeader(input))?.memory ?? 0;
  const library = zstdLibrary();
  let decoder = library?.createDecoder();

  async function* frame(): DecodeEvents {
    yield streamStart(input.position);
    decoder ??= library?.createDecoder();
    if (decoder === undefined) throw zstdMissing();
    let output = context.output();
    let length = 0;
    try {
      for await (const piece of framePieces(input, limitHere)) {
        const produced = decoder.write(piece, output.subarray(length));
        if (typeof produced === 'string') throw input.fault(faultOf(produced));
        length += produced;
        if (output.length - length >= ZSTD_BLOCK_BYTES) continue;
        yield output.subarray(0, length);
        output = context.output();
        length = 0;
      }
    } catch (error) {
      // Salvage may go on at another frame, for which this decoder is spoilt.
      decoder.close?.();
      decoder = undefined;
      if (length > 0) yield output.subarray(0, length);
      throw error;
    }
    if (length > 0) yield output.subarray(0, length);
  }

  try {
    const needsProgram = decoder === undefined || memory > limitHere;
    if (needsProgram && memory > context.memoryLimit) {
      throw input.fault('memory', input.position, context.memoryLimit);
    }
    const program = needsProgram ? await startDecodingProgram() : undefined;
    if (program !== undefined) yield* decodeWithProgram(program, input, context);
    else if (decoder !== undefined && memory > limitHere) throw windowNeedsProgram(limitHere);
    else yield* eachStream(input, context, frame);
  } finally {
    decoder?.close?.();
  }
}

function windowNeedsProgram(limit: number): TarsierError {
  const message = `The zstd data has a window past the app’s limit of ${memoryText(limit)}; install the “zstd” program, which Tarsier then uses to read it.`;
  return new TarsierError('limit', message, { offset: 0 });
}
