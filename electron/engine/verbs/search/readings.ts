// Chooses how a file's bytes become the text that is searched.
import { isUtf8 } from 'node:buffer';
import { loadCodePageGuesser } from '../../base/text/code-page.js';
import { detectEncoding, markedEncoding, SAMPLE_BYTES } from '../../base/text/detect.js';
import {
  type ChunkDecoder,
  encodingNamed,
  type TextEncoding,
  UTF8,
} from '../../base/text/encoding.js';
import { MixedDecoder } from '../../base/text/mixed-decoder.js';
import type { Pattern } from './pattern.js';

/** This finds a line of UTF-16, such as Windows leaves when it appends to a log of plain bytes. */
const UTF16_LINES = /\n\0(?:[\t -~\xa0-\xff]\0){2,}(?:\r\0)?\n\0|(?:[ -~]\0){4}\r\0\n\0/;

/** The bytes of wide characters can spell a text of up to this length by chance. */
const CHANCE_LENGTH = 3;

/** This is the start of a file, which is at least as long as detection needs. */
export interface FileStart {
  readonly bytes: Buffer;
  readonly isWhole: boolean;
}

export function isWide({ name }: TextEncoding): boolean {
  return /^UTF-(16|32)/.test(name);
}

/** Says whether the whole file is at hand, and is valid UTF-8 that is meant as such. */
export function isPlainUtf8({ bytes, isWhole }: FileStart, encoding: TextEncoding): boolean {
  return encoding.name === UTF8.name && isWhole && isUtf8(bytes);
}

/** Says whether a file in UTF-16 or UTF-32 holds the sought text in a part that is plain bytes. */
export function hidesPlainText(start: Buffer, { required }: Pattern): boolean {
  if (required === undefined) return false;
  return (
    start
      .toString()
      .match(required)
      ?.some((text) => text.length > CHANCE_LENGTH) ?? false
  );
}

/** Returns the decoder for text that was detected as `encoding`, but may not keep to it. */
export async function textDecoder(encoding: TextEncoding, pattern: Pattern): Promise<ChunkDecoder> {
  if (isWide(encoding)) return encoding.decoder();
  return new MixedDecoder({
    startsAsUtf8: encoding.name === UTF8.name,
    guess: await loadCodePageGuesser(),
    choose: (likelier, other) => (showsHiddenMatch(other, likelier, pattern) ? other : likelier),
  });
}

/**
 * A wrong reading matches many a pattern by chance, so a match in the less likely one counts only
 * if it holds a character beyond ASCII that the pattern names.
 */
function showsHiddenMatch(other: string, likelier: string, pattern: Pattern): boolean {
  const { nonAscii } = pattern;
  if (nonAscii === undefined || other.search(nonAscii) < 0) return false;
  const isNamed = (match: string): boolean => match.search(nonAscii) >= 0;
  return matchesIn(other, pattern).some(isNamed) && matchesIn(likelier, pattern).length === 0;
}

function matchesIn(line: string, { expression, namesCarriageReturn }: Pattern): string[] {
  return line.replace(namesCarriageReturn ? /\n+$/ : /[\r\n]+$/, '').match(expression) ?? [];
}

/**
 * A binary file is searched as UTF-8. This returns the decoders for other text that it shows signs
 * of, since a single NUL or a cut in the wrong place is enough to make a text file binary.
 */
export async function embeddedTextDecoders(
  start: Buffer,
  pattern: Pattern,
): Promise<ChunkDecoder[]> {
  const sample = start.toString('latin1', 0, SAMPLE_BYTES);
  const wideName = markedEncoding(start) ?? utf16Within(sample);
  if (wideName !== undefined && wideName !== UTF8.name) {
    return [(await encodingNamed(wideName)).decoder()];
  }
  const withoutNuls = await detectEncoding(Buffer.from(sample.replace(/\0+/g, '\n'), 'latin1'));
  const isText = withoutNuls !== undefined && !isWide(withoutNuls);
  return isText ? [await textDecoder(withoutNuls, pattern)] : [];
}

/** At an odd offset, the Latin letters of one byte order read correctly in the other. */
function utf16Within(sample: string): string | undefined {
  const offset = sample.search(UTF16_LINES);
  if (offset < 0) return undefined;
  return offset % 2 === 0 ? 'UTF-16LE' : 'UTF-16BE';
}
