import { basename, dirname, join } from 'node:path';
import type { NameTaken } from '../../../shared/ipc/create-calls.js';
import { type ByteString, fromText, toText } from '../../engine/base/index.js';
import { filesUnder } from '../../engine/io/index.js';
import { freeFileName } from '../../engine/verbs/extract/index.js';

/** Says what an archive written to `path` would replace, if anything, and finds a free name. */
export function nameTaken(path: string, split: number | undefined): NameTaken | undefined {
  const [first, ...others] = filesUnder(path, split);
  if (first === undefined) return undefined;
  const folder = dirname(path);
  const isTaken = (other: ByteString): boolean =>
    filesUnder(join(folder, toText(other)), split).length > 0;
  const freeName = toText(freeFileName(fromText(folder), fromText(basename(path)), isTaken));
  const freePath = join(folder, freeName);
  return { type: 'taken', name: basename(first), files: others.length + 1, freeName, freePath };
}
