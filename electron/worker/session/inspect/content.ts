import type { Content } from '../../../../shared/ipc/inspect-calls.js';
import { LIMITS } from '../../../../shared/limits.js';
import {
  detectEncoding,
  type JobOptions,
  SAMPLE_BYTES,
  type TextEncoding,
} from '../../../engine/base/index.js';
import { detect } from '../../../engine/compression/index.js';
import { startsAnArchive } from '../../../engine/read/index.js';
import type { EntryFile } from './entry-file.js';
import type { TextPager } from './text-pager.js';

/**
 * Lists the formats that Chromium draws. They are matched against the first bytes, read as Latin-1.
 */
const IMAGES: readonly (readonly [RegExp, string])[] = [
  [/^\x89PNG\r\n\x1a\n/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^.{4}ftypavi[fs]/s, 'image/avif'],
  [/^BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0/s, 'image/bmp'],
  [/^\0\0\x01\0[^\0]\0.{3}\0[\0\x01]\0/s, 'image/x-icon'],
];

/** An SVG is drawn in the page's own thread, which a very large one would hold up. */
const LARGEST_SVG = 4 * 1024 * 1024;

/** Finds out from its first bytes how a file can be shown. */
export async function identify(
  file: EntryFile,
  pagerFor: (encoding: TextEncoding) => TextPager,
  job: JobOptions,
): Promise<Content> {
  const start = await file.read(0, SAMPLE_BYTES, job);
  if (startsAnArchive(start)) return { isTarball: true };
  const magic = start.toString('latin1', 0, 32);
  const image = IMAGES.find(([signature]) => signature.test(magic))?.[1];
  const encoding = await detectEncoding(start);
  if (encoding !== undefined) {
    const firstPage = await pagerFor(encoding).pageAt({ row: 0 }, job);
    const text = { encoding: encoding.name, isGuess: encoding.evidence === 'guess', firstPage };
    const isSvg = file.size <= LARGEST_SVG && rootElement(firstPage.text) === 'svg';
    return { text, image: isSvg ? 'image/svg+xml' : image };
  }
  if (image !== undefined) return file.size <= LIMITS.previewImageBytes ? { image } : {};
  return detect(start) === undefined ? {} : { isTarball: true };
}

/** Gives the name of an XML document's first element, after any declarations and comments. */
function rootElement(text: string): string | undefined {
  let rest = text.slice(0, SAMPLE_BYTES).trimStart();
  while (/^<[?!]/.test(rest)) {
    const close = rest.startsWith('<!--') ? '-->' : /^<!DOCTYPE[^>[]*\[/.test(rest) ? ']>' : '>';
    const end = rest.indexOf(close);
    if (end < 0) return undefined;
    rest = rest.slice(end + close.length).trimStart();
  }
  return /^<([\w-]+)[\s>]/.exec(rest)?.[1];
}
