import type { OutputCompression } from '../../shared/compression.js';
import { formatOfName, type OutputFormat } from '../../shared/output-name.js';
import { quoted } from '../../shared/visible-text.js';
import { TarsierError } from '../engine/base/index.js';
import { compressionForName } from '../engine/compression/index.js';

/** `create` and `convert` share these flags. */
export interface OutputFlags {
  readonly compress?: OutputFormat;
  readonly level?: number;
  readonly split?: number;
  readonly force?: boolean;
}

/** Gives the options for writing `out`, and throws if the flags do not go with it. */
export function outputOptions(
  out: string,
  flags: OutputFlags,
): { compression: OutputCompression | undefined } {
  if (out === '-' && flags.split !== undefined)
    throw new TarsierError('invalid-argument', 'Standard output cannot be split; name a file.');
  return { compression: chosenCompression(out, flags) };
}

/** Gives the compression that `--compress` asks for. It throws if the name promises another. */
function chosenCompression(out: string, { compress }: OutputFlags): OutputCompression | undefined {
  if (compress === undefined) return undefined;
  const promised = compressionForName(out) ?? formatOfName(out) ?? compress;
  if (promised === compress) return compress === 'none' ? undefined : compress;
  const what = promised === 'none' ? 'a plain tar' : promised;
  const message = `The name ${quoted(out)} says ${what}, and --compress says ${compress}; change one of them.`;
  throw new TarsierError('invalid-argument', message);
}
