import type { Step } from '../zlib-handle.js';
import { createInflater } from './inflater.js';
import { WINDOW_BYTES } from './member.js';
import { encodeBoundary, prime } from './resume.js';

/** A probe is longer than a stored block, so that it always gets past the next block's header. */
const PROBE_BYTES = 66 * 1024;

/** Each point holds a window, so they thin out: 128 in the first GiB, 300 more by 10 GiB. */
function spacing(output: number): number {
  return Math.max(8 * 1024 * 1024, output / 128);
}

/**
 * Finds seek points inside a member by watching the steps of its scan. When one is due, it gathers
 * a window and has the scan stop at the end of a block. zlib does not tell Node at which bit that
 * is, so all eight are tried against what the scan produces next.
 */
export class SeekPointFinder {
  private output = 0;
  private dueAt = 0;
  private window = Buffer.alloc(0);
  /** This is set only while the scan stands at a boundary. */
  private lastByte: number | undefined;
  private readonly probe = Buffer.allocUnsafeSlow(PROBE_BYTES);

  /** Says whether the next step is to stop at the end of a block. */
  get wantsStop(): boolean {
    return this.output >= this.dueAt && this.lastByte === undefined;
  }

  /** Says how much input the next step should have. */
  get wantsInput(): number {
    return this.lastByte === undefined ? 1 : 2 * PROBE_BYTES;
  }

  /** Notes the start of a member, which is a seek point by itself. */
  restart(): void {
    this.postpone(spacing(this.output));
  }

  /**
   * Takes in one step of the scan. If a seek point lies where the step began, it gives its state.
   */
  async observe(
    input: Buffer,
    output: Buffer,
    { consumed, produced }: Step,
  ): Promise<Uint8Array | undefined> {
    const { lastByte, window, wantsStop } = this;
    this.output += produced;
    if (lastByte !== undefined) {
      const bits =
        produced < PROBE_BYTES ? undefined : await this.findBits(lastByte, input, output);
      this.postpone(bits === undefined ? 4 * PROBE_BYTES : spacing(this.output));
      if (bits !== undefined) return encodeBoundary({ lastByte, bits, window });
    } else if (wantsStop && produced === 0) {
      this.postpone(PROBE_BYTES);
    } else if (wantsStop) {
      const recent = output.subarray(Math.max(0, produced - WINDOW_BYTES), produced);
      this.window = Buffer.concat([window, recent]).subarray(-WINDOW_BYTES);
      const hasStopped = consumed < input.length && produced < output.length;
      if (hasStopped && this.window.length === WINDOW_BYTES) this.lastByte = input[consumed - 1];
    }
    return undefined;
  }

  private postpone(distance: number): void {
    this.dueAt = this.output + distance;
    this.window = Buffer.alloc(0);
    this.lastByte = undefined;
  }

  /**
   * Finds how many bits of `lastByte` belong to the next block. The true count always
   * reproduces the scan. So if all that do so mean the same, the point is exact, even in a file
   * made to read differently from another bit.
   */
  private async findBits(
    lastByte: number,
    input: Buffer,
    expected: Buffer,
  ): Promise<number | undefined> {
    const inflater = createInflater(this.window);
    const meanings = new Map<string, number>();
    for (let bits = 0; bits < 8; bits++) {
      inflater.reset();
      await prime(inflater, lastByte, bits);
      const step = await inflater.step(input, this.probe);
      if (step?.produced !== PROBE_BYTES || this.probe.compare(expected, 0, PROBE_BYTES) !== 0)
        continue;
      // A stored block skips to the next byte after its header, so several counts can mean it.
      const header = (((input.readUInt8(0) << 8) | lastByte) >> (8 - bits)) & 0b111;
      meanings.set(header < 0b010 ? `stored ${header} ${bits < 3 ? 1 : 0}` : `coded ${bits}`, bits);
    }
    inflater.close();
    return meanings.size === 1 ? [...meanings.values()][0] : undefined;
  }
}
