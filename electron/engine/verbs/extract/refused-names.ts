// Reads a disk's answer to a name, and finds one that it may take instead. Disks say no in many
// ways: exfat-fuse and Windows answer "no such file" to a name with a colon, and others "not
// permitted".
import { type ByteString, isValidUtf8 } from '../../base/byte-string.js';
import { systemCode } from '../../base/error.js';
import { acceptsInNames } from '../../io/disk-traits.js';
import { fs, toDiskPath } from '../../io/disk.js';
import { truncated } from '../../model/name.js';
import { folderOf, NAME_BYTES, numbered, THIS_PLATFORM } from '../../model/path.js';
import { acceptableName, asciiName, windowsObjection } from '../../model/windows-names.js';

export const NAME_REFUSALS = {
  taken: 'Another entry has this name, or one that this disk cannot tell from it',
  'too-long': 'The name is too long for this disk',
  'path-too-long': 'The path is too long for this system',
  'not-allowed': 'This disk does not allow the name',
  /** The error may as well have another cause, which only trying a plainer name can show. */
  unclear: 'This disk does not allow the name',
} as const;

export type NameRefusal = keyof typeof NAME_REFUSALS;

const UNCLEAR = new Set<string | undefined>(['EPERM', 'EACCES', 'EISDIR', 'ENOTSUP', 'UNKNOWN']);
/** No system refuses a path this short, so the fault then lies with its last name. */
const SHORT_PATH_BYTES = 1000;
/** eCryptfs allows no more. */
const SHORT_NAME_BYTES = 143;
/** This much of a name fits into that of a probe. */
const PROBED_BYTES = 230;

/** Windows takes some names only to do something else with them: `aux.c`, `a:b`, `a\b`, `dot.`. */
export function isNeverTried(name: ByteString): boolean {
  return (
    THIS_PLATFORM === 'windows' && (windowsObjection(name) !== undefined || !isValidUtf8(name))
  );
}

/**
 * Gives `name` if the disk of the absolute `folder` takes it, and else the nearest that any disk
 * does.
 */
export function allowedName(folder: ByteString, name: ByteString): ByteString {
  const plainer = acceptableName(name);
  if (plainer === name || isNeverTried(name)) return plainer;
  return acceptsInNames(folder, truncated(name, PROBED_BYTES)) ? name : plainer;
}

/** Says what an error from making the absolute `path` holds against its name, if anything. */
export function refusalBehind(error: unknown, path: ByteString): NameRefusal | undefined {
  const code = systemCode(error);
  const isLong = path.length - folderOf(path).length - 1 > NAME_BYTES;
  if (code === 'EEXIST') return 'taken';
  if (code === 'ENAMETOOLONG')
    return isLong || path.length < SHORT_PATH_BYTES ? 'too-long' : 'path-too-long';
  const isRefused =
    code === 'EINVAL' ||
    code === 'EILSEQ' ||
    (code === 'ENOENT' && fs.existsSync(toDiskPath(folderOf(path))));
  if (isRefused) return isLong ? 'too-long' : 'not-allowed';
  if (!UNCLEAR.has(code)) return undefined;
  // Windows answers so where a folder has the name of a new file.
  return fs.existsSync(toDiskPath(path)) ? 'taken' : 'unclear';
}

/** Gives the next name to try, which is as near to the refused one as can be. */
export function plainerName(name: ByteString, refusal: NameRefusal): ByteString | undefined {
  const fitting = (candidate: ByteString): ByteString => numbered(candidate, 1);
  const short = numbered(name, 1, SHORT_NAME_BYTES);
  const candidates: Partial<Record<NameRefusal, ByteString[]>> = {
    'too-long': [fitting(name), short],
    'not-allowed': [fitting(acceptableName(name)), fitting(asciiName(name))],
    unclear: [fitting(acceptableName(name))],
  };
  return candidates[refusal]?.find((candidate) => candidate !== name);
}
