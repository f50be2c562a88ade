import { type DataReader, startSha256 } from '../../base/data-reader.js';
import type { Header } from '../../model/header.js';
import { placedData } from '../../model/holes.js';

const BLOCK_BYTES = 64 * 1024;
const ZEROS = Buffer.alloc(BLOCK_BYTES);

export const DIGEST_BYTES = 32;

/**
 * Fingerprints content, for telling apart files of one size. Blocks of zeros are passed over, so a
 * sparse file equals its plain twin without its holes ever being read.
 */
export class Digester {
  private readonly block = Buffer.alloc(BLOCK_BYTES);

  async digest(
    { size, sparse }: Pick<Header, 'size' | 'sparse'>,
    data: DataReader,
  ): Promise<Buffer> {
    const hash = await startSha256();
    let start = 0;
    const flush = (): void => {
      const block = this.block.subarray(0, Math.min(BLOCK_BYTES, size - start));
      if (ZEROS.compare(block, 0, block.length, 0, block.length) === 0) return;
      hash.update(`${start}:`).update(block);
      block.fill(0);
    };

    for await (const { position, bytes } of placedData(
      sparse ?? [{ offset: 0, length: size }],
      data,
    )) {
      for (let done = 0; done < bytes.length;) {
        const at = position + done;
        if (at >= start + BLOCK_BYTES) {
          flush();
          start = at - (at % BLOCK_BYTES);
        }
        done += bytes.copy(this.block, at - start, done);
      }
    }
    flush();
    return hash.digest();
  }
}
