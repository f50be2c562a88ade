import { byteString, type ByteString } from '../../base/byte-string.js';
import type { Pace } from '../../base/job.js';
import { StringPool } from '../../base/string-pool.js';
import { fs, toDiskPath } from '../../io/disk.js';

/** Gives a folder's names one by one, sorted by their bytes. */
export type Listing = () => ByteString | undefined;

/** Most disks give a folder a size that grows with its names. This is about 30,000 of them. */
export const LARGE_FOLDER_BYTES = 1024 * 1024;

const RUN_LENGTH = 16_384;

export function listFolder(folder: ByteString): Listing {
  const names = fs.readdirSync(toDiskPath(folder), 'latin1').sort();
  let at = 0;
  return () => names[at++] as ByteString | undefined;
}

/** Holds some of a folder's names, sorted. `head` is the first one that has not been given out. */
interface Run {
  readonly names: StringPool;
  at: number;
  head: ByteString;
}

/**
 * Does as `listFolder` for a very large folder, in a fifth of the memory and heeding a cancel. The
 * names are sorted in runs, which are kept as bytes and merged as they are asked for.
 */
export async function listLargeFolder(folder: ByteString, pace: Pace): Promise<Listing> {
  const runs: Run[] = [];
  const directory = fs.opendirSync(toDiskPath(folder), { encoding: 'latin1', bufferSize: 1024 });
  try {
    for (let isDone = false; !isDone;) {
      if (pace.due()) await pace.pause();
      const batch: string[] = [];
      while (batch.length < RUN_LENGTH && !isDone) {
        const entry = directory.readSync();
        if (entry === null) isDone = true;
        else batch.push(entry.name);
      }
      const names = new StringPool();
      for (const name of batch.sort()) names.add(byteString(name));
      if (names.count > 0) insert(runs, { names, at: 1, head: names.get(1) });
    }
  } finally {
    directory.closeSync();
  }

  return () => {
    const run = runs.pop();
    if (run === undefined) return undefined;
    const name = run.head;
    if (run.at < run.names.count) {
      run.head = run.names.get(++run.at);
      insert(runs, run);
    }
    return name;
  };
}

/** Keeps the runs in falling order of their heads. */
function insert(runs: Run[], run: Run): void {
  let [low, high] = [0, runs.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((runs[middle]?.head ?? '') > run.head) low = middle + 1;
    else high = middle;
  }
  runs.splice(low, 0, run);
}
