import { byteString, guessCodePage, isValidUtf8, toBytes } from '../../engine/base/index.js';
import type { IndexedArchive } from '../../engine/read/index.js';

const SAMPLED_NAMES = 500;

/** Gives the encoding that the names seem to be in, if some are not UTF-8. */
export async function guessEncoding(archive: IndexedArchive): Promise<string | undefined> {
  const odd = archive.findings.listOf({ code: 'non-ascii-name', severity: 'warning' });
  if (odd === undefined || archive.source.encoding !== undefined) return undefined;
  const names = odd
    .page(0, SAMPLED_NAMES)
    .flatMap(({ entryIndex = 0 }) => archive.index.storedPath(entryIndex).split('/'))
    .filter((name) => !isValidUtf8(byteString(name)));
  return guessCodePage(toBytes(byteString([...new Set(names)].join('\n'))));
}
