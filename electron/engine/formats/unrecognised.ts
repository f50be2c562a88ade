import { TarsierError } from '../base/error.js';
import { BLOCK_SIZE } from './tar/layout.js';

/** These are matched against the first bytes, read as Latin-1. */
const SIGNATURES: readonly (readonly [string | RegExp, string])[] = [
  ['PK\x03\x04', 'a zip archive'],
  ['PK\x05\x06', 'a zip archive'],
  ['PK\x07\x08', 'a zip archive'],
  ['7z\xbc\xaf\x27\x1c', 'a 7-Zip archive'],
  ['Rar!\x1a\x07', 'a RAR archive'],
  ['!<arch>\ndebian', 'a Debian package'],
  ['!<arch>\n', 'an ar archive'],
  ['\xed\xab\xee\xdb', 'an RPM package'],
  [/^07070[127]/, 'a cpio archive'],
  ['%PDF-', 'a PDF document'],
  ['\x7fELF', 'a program'],
  ['\x89PNG', 'a PNG image'],
  ['\xff\xd8\xff', 'a JPEG image'],
  ['version https://git-lfs', 'a Git LFS pointer to a file that was not downloaded'],
  [
    /^(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|body|title|h1|!--)/i,
    'an HTML web page, probably an error from a failed download',
  ],
  [/^(?:\xef\xbb\xbf)?\s*<\?xml/, 'an XML document, perhaps an error from a failed download'],
  [/^[\t\n\r -~\x80-\xff]+$/, 'text'],
];

/** Says what the data is instead. `head` is its start, after undoing the compression `layers`. */
export function notTar(head: Buffer, layers: readonly string[]): TarsierError {
  const start = head.toString('latin1', 0, BLOCK_SIZE);
  const what = SIGNATURES.find(([signature]) =>
    typeof signature === 'string' ? start.startsWith(signature) : signature.test(start),
  )?.[1];

  let message = 'This is not a tar archive.';
  if (layers.length > 0) {
    const content = start === '' ? 'nothing' : what;
    const holding = content === undefined ? '' : ` (it holds ${content})`;
    message = `This is a single file compressed with ${layers.join(' and ')}${holding}, not a tar archive.`;
  } else if (start === '') message = 'This is an empty file, not a tar archive.';
  else if (what !== undefined) message = `This is ${what}, not a tar archive.`;
  return new TarsierError('not-tar', message, { offset: 0 });
}
