import { read, type ReadOptions, TarsierError } from '../../electron/library/index.js';

type Archive = Parameters<typeof read>[0];

const LARGEST_CONTENT = 1_000_000;

/** The entries with their content, the notices, and the error that ended them, if any did. */
export async function readAll(archive: Archive, options: ReadOptions = {}) {
  const entries = [];
  const notices: Parameters<NonNullable<ReadOptions['onNotice']>>[0][] = [];
  let error;
  try {
    for await (const entry of read(archive, { ...options, onNotice: (it) => notices.push(it) })) {
      const bytes = entry.size <= LARGEST_CONTENT ? await entry.bytes() : undefined;
      entries.push({ ...entry.toJSON(), content: bytes?.toString('latin1') });
    }
  } catch (thrown) {
    if (!(thrown instanceof TarsierError)) throw thrown;
    error = thrown;
  }
  return { entries, notices, error };
}

/** The bytes as a stream, cut into pieces of the given sizes in turn. */
export async function* inPieces(bytes: Buffer, sizes: number[]) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    yield bytes.subarray(at, (at += sizes[turn % sizes.length]!));
  }
}
