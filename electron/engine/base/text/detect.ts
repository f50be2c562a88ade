import { isUtf8 } from 'node:buffer';
import { guessCodePage } from './code-page.js';
import { encodingNamed, type TextEncoding, UTF8 } from './encoding.js';
import { hasFewStrays, isTypicalOfUtf8 } from './utf8.js';

/** This much of a file's start decides what it is. */
export const SAMPLE_BYTES = 64 * 1024;

/** The checks that look at one character at a time stop after this many bytes. */
const CLOSE_LOOK_BYTES = 1024;

export interface DetectedEncoding extends TextEncoding {
  /** It is known from a byte-order mark, from bytes that are well formed in it, or by a guess. */
  readonly evidence: 'mark' | 'valid' | 'guess';
}

const PLAIN_UTF8: DetectedEncoding = { ...UTF8, evidence: 'valid' };

/** UTF-32LE's mark begins with UTF-16LE's, so it comes first. */
const MARKS = [
  ['UTF-8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['UTF-32LE', Buffer.from([0xff, 0xfe, 0, 0])],
  ['UTF-32BE', Buffer.from([0, 0, 0xfe, 0xff])],
  ['UTF-16LE', Buffer.from([0xff, 0xfe])],
  ['UTF-16BE', Buffer.from([0xfe, 0xff])],
] as const;

/**
 * Returns a file's encoding, or undefined if it is not text. `start` must hold the whole file or at
 * least `SAMPLE_BYTES` of it; more is ignored, so the answer does not depend on how it was read.
 */
export async function detectEncoding(start: Buffer): Promise<DetectedEncoding | undefined> {
  const sample = start.subarray(0, SAMPLE_BYTES);
  const marked = markedEncoding(sample);
  if (marked !== undefined) {
    const encoding = await encodingNamed(marked);
    const isText = !encoding.decoder().write(sample).includes('\0');
    return isText ? { ...encoding, evidence: 'mark' } : undefined;
  }
  if (sample.includes(0) || isFullOfControls(sample)) return unmarkedUtf16(sample);
  if (isUtf8(sample) || isMostlyUtf8(sample)) return PLAIN_UTF8;
  return { ...(await encodingNamed(await guessCodePage(sample))), evidence: 'guess' };
}

/** Returns the name of the encoding whose byte-order mark the bytes start with, if any. */
export function markedEncoding(start: Buffer): string | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, at) => start[at] === byte))?.[0];
}

/** Bell to carriage return, and escape, all turn up in logs and manual pages. */
function isOddControl(byte: number): boolean {
  return byte < 0x07 || (byte > 0x0d && byte < 0x20 && byte !== 0x1b);
}

/** Random bytes are nine percent odd controls. One alone is allowed: DOS ended files with it. */
function isFullOfControls(sample: Buffer): boolean {
  const length = Math.min(sample.length, CLOSE_LOOK_BYTES);
  let controls = 0;
  for (let at = 0; at < length; at++) if (isOddControl(sample[at] ?? 0)) controls++;
  return controls > 1 && controls > length * 0.04;
}

/** Allows for a character that the sample's end cuts, and for a few stray bytes among good ones. */
function isMostlyUtf8(sample: Buffer): boolean {
  const decoder = UTF8.decoder();
  const text = decoder.write(sample) + (sample.length < SAMPLE_BYTES ? (decoder.end() ?? '') : '');
  return hasFewStrays(text) || isTypicalOfUtf8(text);
}

async function unmarkedUtf16(sample: Buffer): Promise<DetectedEncoding | undefined> {
  if (sample.length % 2 !== 0) return undefined;
  const start = sample.subarray(0, CLOSE_LOOK_BYTES);
  const little = utf16Score(start, 'LE');
  const big = utf16Score(start, 'BE');
  if (little === big) return undefined;
  return { ...(await encodingNamed(little > big ? 'UTF-16LE' : 'UTF-16BE')), evidence: 'guess' };
}

/** Text has no lone surrogates, no private or unassigned characters, and few kinds of control. */
const NOT_IN_TEXT = /[^\P{Cc}\t\n\f\r\x1b]|[\p{Cs}\p{Co}\p{Cn}]/u;

/** Counts the ASCII characters that the bytes hold as UTF-16. It is 0 if they are not text. */
function utf16Score(bytes: Buffer, order: 'LE' | 'BE'): number {
  const reordered = (units: Buffer): Buffer =>
    order === 'LE' ? units : Buffer.from(units).swap16();
  const text = reordered(bytes)
    .toString('utf16le')
    .replace(/[\ud800-\udbff]$/, '');
  if (text.length < 2 || NOT_IN_TEXT.test(text)) return 0;
  const others = text.replace(/[\0-\x7f]/g, '');
  const ascii = text.length - others.length;
  if (ascii >= text.length * 0.7) return ascii;
  const isPlainBytes = readsAsPlainBytes(reordered(Buffer.from(others, 'utf16le')), ascii);
  return !isPlainBytes && /[ \n\r]/.test(text) ? ascii : 0;
}

/**
 * Ordinary text with a NUL here and there also reads as UTF-16, full of Chinese characters. Their
 * bytes give it away: they are UTF-8, or have more words than the UTF-16 has ASCII characters.
 */
function readsAsPlainBytes(bytes: Buffer, asciiInUtf16: number): boolean {
  const text = UTF8.decoder().write(bytes);
  if (/[\x01-\x08\x0e-\x1a]/.test(text)) return false;
  const words = text.match(/[A-Za-z]{3}[\s,;]/g)?.length ?? 0;
  return hasFewStrays(text) || words > asciiInUtf16;
}
