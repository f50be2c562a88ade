import { systemCode, TarsierError } from '../../engine/base/index.js';
import { decompress } from '../../engine/compression/index.js';
import { isHeaderBlock } from '../../engine/formats/index.js';
import { fs } from '../../engine/io/index.js';
import { openInput } from '../../engine/read/index.js';
import type { Handler } from '../call.js';

export const areTarballs: Handler<'areTarballs'> = async ({ paths }) => {
  try {
    for (const path of paths) if (!(await startsWithHeader(path))) return false;
    return true;
  } catch (error) {
    // Packing the file will say what is wrong with it.
    if (error instanceof TarsierError || systemCode(error) !== undefined) return false;
    throw error;
  }
};

/** The first block decides: a disk image may begin with gigabytes of zeros, as an empty tar can. */
async function startsWithHeader(path: string): Promise<boolean> {
  // Reading a pipe or a device would wait, and use up what it gives.
  if (!fs.statSync(path).isFile()) return false;
  const file = openInput(path);
  try {
    const stream = await decompress(file.input, { isPlain: isHeaderBlock });
    try {
      return isHeaderBlock((await stream.read()) ?? Buffer.alloc(0));
    } finally {
      await stream.close();
    }
  } finally {
    file.close();
  }
}
