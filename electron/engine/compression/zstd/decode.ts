import { LIMITS } from '../../../../shared/limits.js';
import { causeOf } from '../../base/error.js';
import { type DecodeContext, type DecodeEvents, streamStart } from '../codec.js';
import type { Fault } from '../faults.js';
import type { InputWindow } from '../input-window.js';
import { eachStream } from '../streams.js';
import { libzstd } from './libzstd.js';

const BLOCK_BYTES = 128 * 1024;
const BLOCK_HEADER_BYTES = 3;

/** The addon passes on only the library's wording. */
function faultOf(error: unknown): Fault {
  const words = causeOf(error);
  if (/too much memory|not enough memory/i.test(words)) return 'memory';
  if (/dictionary mismatch/i.test(words)) return 'dictionary';
  return /checksum/i.test(words) ? 'checksum' : 'corrupt';
}

export function decode(input: InputWindow, context: DecodeContext): DecodeEvents {
  const { DCtx, DParameter, ResetDirective } = libzstd();
  const decoder = new DCtx();
  decoder.setParameter(DParameter.windowLogMax, Math.log2(LIMITS.decompressorBytes));

  async function* frame(): DecodeEvents {
    yield streamStart(input.position);
    decoder.reset(ResetDirective.sessionOnly);
    let output = context.output();
    let length = 0;
    let fault: Fault | undefined;
    // The library says how much it wants next: a block and the header after it. A call that fails
    // does not say what it produced, so each gets one or the other, and no good block is lost.
    for (let wanted = 4; wanted > 0;) {
      const offered = Math.max(wanted - BLOCK_HEADER_BYTES, Math.min(wanted, BLOCK_HEADER_BYTES));
      const bytes = (await input.peek()).subarray(0, offered);
      if (bytes.length === 0) {
        fault = 'cut-off';
        break;
      }
      try {
        const [next, produced, consumed] = decoder.decompressStream(output.subarray(length), bytes);
        input.advance(consumed);
        length += produced;
        wanted = next;
      } catch (error) {
        fault = faultOf(error);
        break;
      }
      if (output.length - length < BLOCK_BYTES) {
        yield output.subarray(0, length);
        output = context.output();
        length = 0;
      }
    }
    if (length > 0) yield output.subarray(0, length);
    if (fault !== undefined) throw input.fault(fault);
  }

  return eachStream(input, context, frame);
}
