// Says what data is when it is no archive, and what the user can do about it.
import { countOf } from '../../../shared/format.js';
import { TarsierError } from '../base/error.js';
import { BLOCK_SIZE } from './tar/layout.js';

/** A signature is matched against the first bytes, read as Latin-1. */
type Row = readonly [signature: string | RegExp, what: string, nextStep?: string];

const DOWNLOAD_AGAIN = 'Check the address, and download it again.';
const UNPACK_FIRST = 'Decompress it, and open the result.';
const MAKE_AGAIN =
  'That cannot be undone: make the archive again, and let the program write the file itself, without “>” or a pipe.';

const decryptWith = (command: string): string => `Decrypt it first, with “${command}”.`;

const ENCRYPTED: readonly Row[] = [
  [
    /^ANDROID BACKUP\n\d+\n\d\n(?!none\n)/,
    'an encrypted Android backup',
    'Decrypt it first, with Android Backup Extractor, or back up again without a password.',
  ],
  [
    'SecureTar',
    'an encrypted Home Assistant backup (SecureTar)',
    'Download it from Home Assistant’s backup page, which decrypts it.',
  ],
  [/^(?:Salted__|U2FsdGVkX1)/, 'data encrypted with OpenSSL', decryptWith('openssl enc -d')],
  [
    /^(?:age-encryption\.org\/|-----BEGIN AGE ENCRYPTED FILE)/,
    'data encrypted with age',
    decryptWith('age --decrypt'),
  ],
  [
    // The first packet holds a session key: for a passphrase, or for a public key.
    /^(?:-----BEGIN PGP MESSAGE|[\x8c\xc3].[\x04-\x06][\x01-\x0d\x1a-\x26]|(?:[\x84\xc1].|[\x85\xc1]..)\x03.{8}[\x01\x02\x10\x12\x19])/s,
    'data encrypted with GPG',
    decryptWith('gpg --decrypt'),
  ],
];

const MANGLED: readonly Row[] = [
  [
    // After the byte order mark comes gzip, bzip2, xz or zstd, or a tar header's name and mode.
    /^\xff\xfe(?:\x1f\0|B\0Z\0h\0|..7\0z\0X\0Z\0|\(\0..\/\0|.{100,200}\0\0(?:[0-7 ]\0){6})/s,
    'an archive that was turned into UTF-16 text, as PowerShell’s “>” does',
    MAKE_AGAIN,
  ],
  [
    /^(?:\xef\xbb\xbf)?\x1f(?:\?|[\xc2-\xef][\x80-\xbf]{1,2})\x08/,
    'gzip data that was saved as text, which changed its bytes',
    MAKE_AGAIN,
  ],
  [
    /^\xef\xbb\xbf[^\n]{100}.{157}ustar/s,
    'a tar archive that was saved as text, which changed its bytes',
    MAKE_AGAIN,
  ],
];

const OTHER_FILES: readonly Row[] = [
  [/^PK(?:\x03\x04|\x05\x06|\x07\x08)/, 'a zip archive', UNPACK_FIRST],
  ['7z\xbc\xaf\x27\x1c', 'a 7-Zip archive', UNPACK_FIRST],
  ['Rar!\x1a\x07', 'a RAR archive', UNPACK_FIRST],
  ['!<arch>\ndebian', 'a Debian package', UNPACK_FIRST],
  ['!<arch>\n', 'an ar archive', 'Unpack it with “ar x”.'],
  ['\xed\xab\xee\xdb', 'an RPM package', UNPACK_FIRST],
  [
    /^(?:H4sI|\/Td6WFo|KLUv\/|Qlpo[M-O])[\w+/]{16}/,
    'compressed data written as Base64 text',
    'Decode it first, with “base64 -d”.',
  ],
  ['%PDF-', 'a PDF document'],
  ['\x7fELF', 'a program'],
  ['\x89PNG', 'a PNG image'],
  ['\xff\xd8\xff', 'a JPEG image'],
  [
    'version https://git-lfs',
    'a Git LFS pointer to a file that was not downloaded',
    'Fetch the file with “git lfs pull”.',
  ],
  [
    /^(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|body|title|h1|!--)/i,
    'an HTML web page, probably an error from a failed download',
    DOWNLOAD_AGAIN,
  ],
  [
    /^(?:\xef\xbb\xbf)?\s*<\?xml/,
    'an XML document, perhaps an error from a failed download',
    DOWNLOAD_AGAIN,
  ],
  [/^(?:[\t\n\r -~\x80-\xff]+$|\xff\xfe(?:[\t\n\r -~]\0){4})/, 'text'],
];

/**
 * Matches the text that comes before an archive, such as a login banner or a prompt. It may have a
 * terminal's colours in it.
 */
const TEXT_IN_FRONT =
  /^[\t\n\r\x1b -~\x80-\xff]+?(?=\x1f\x8b\x08|\xfd7zXZ\0|\x28\xb5\x2f\xfd|BZh[1-9]1AY&SY|.{257}ustar(?:\0| {2}\0))/s;

function rowFor(head: Buffer, rows: readonly Row[]): Row | undefined {
  const start = head.toString('latin1', 0, BLOCK_SIZE);
  return rows.find(([signature]) =>
    typeof signature === 'string' ? start.startsWith(signature) : signature.test(start),
  );
}

/** Says what stands between the user and the archive that this data holds, if it holds one. */
export function obstacleIn(head: Buffer): string | undefined {
  const [, what, nextStep = ''] = rowFor(head, [...ENCRYPTED, ...MANGLED]) ?? [];
  if (what !== undefined) return `This is ${what}. ${nextStep}`;
  const length = TEXT_IN_FRONT.exec(head.toString('latin1'))?.[0].length;
  if (length === undefined) return undefined;
  return `The archive comes after ${countOf(length, 'byte')} of text, such as a login banner or a program’s messages. Cut that off with “tail -c +${length + 1}”.`;
}

/** Says what the data is instead. `head` is its start, after undoing the compression `layers`. */
export function notTar(head: Buffer, layers: readonly string[]): TarsierError {
  return new TarsierError('not-tar', obstacleIn(head) ?? describe(head, layers), { offset: 0 });
}

function describe(head: Buffer, layers: readonly string[]): string {
  const [, what, nextStep] = rowFor(head, OTHER_FILES) ?? [];
  const advice = nextStep === undefined ? '' : ` ${nextStep}`;
  if (layers.length > 0) {
    const content = head.length === 0 ? 'nothing' : what;
    const holding = content === undefined ? '' : ` (it holds ${content})`;
    return `This is a single file compressed with ${layers.join(' and ')}${holding}, not a tar archive.${advice}`;
  }
  if (head.length === 0) return 'This is an empty file, not a tar archive.';
  return what === undefined
    ? 'This is not a tar archive.'
    : `This is ${what}, not a tar archive.${advice}`;
}
