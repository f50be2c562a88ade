import { isUtf8 } from 'node:buffer';
import { type CodePageGuesser, EXCERPT_BYTES, isLatinCodePage } from './code-page.js';
import type { ChunkDecoder } from './encoding.js';
import { countStrays, hasFewStrays, isTypicalOfUtf8, lengthOfWholeCharacters } from './utf8.js';

/** A longer line is decoded in parts. */
const HELD_BYTES = 64 * 1024;

const LINE = /[^\r\n]+[\r\n]*|[\r\n]+/g;
const UTF8_MARK = /^\xef\xbb\xbf/;

/** In a Latin code page, these would be `Â` or `Ã` before a sign, which no language writes. */
const LATIN_1_AS_UTF8 = /[\xa0-\xff]/;

export interface MixedOptions {
  /** If the file's start reads as UTF-8, every line that is valid UTF-8 is taken as that. */
  readonly startsAsUtf8: boolean;
  readonly guess: CodePageGuesser;
  /** Picks one of a line's two readings. */
  readonly choose: (likelier: string, other: string) => string;
}

/**
 * Decodes each line either as UTF-8 or in a legacy code page. Logs and old sources mix the two, and
 * a file's first accent may come long after the part from which its encoding was detected.
 */
export class MixedDecoder implements ChunkDecoder {
  private held = Buffer.alloc(0);
  /** These are the first lines that were not UTF-8, with a character for each byte. */
  private evidence = '';
  private evidenceAtLastGuess = 0;
  private codePage: { readonly name: string; readonly decoder: ChunkDecoder } | undefined;

  constructor(private readonly options: MixedOptions) {}

  /** Says whether any line so far seemed to be in a code page. */
  get hasGuessed(): boolean {
    return this.evidence !== '';
  }

  write(chunk: Buffer): string {
    const bytes = Buffer.concat([this.held, chunk]);
    const wholeLines = bytes.lastIndexOf('\n') + 1;
    const isTooLong = bytes.length - wholeLines > HELD_BYTES;
    const length = isTooLong ? lengthOfWholeCharacters(bytes) : wholeLines;
    this.held = bytes.subarray(length);
    return this.decode(bytes.subarray(0, length));
  }

  end(): string {
    return this.decode(this.held) + (this.codePage?.decoder.end() ?? '');
  }

  private decode(bytes: Buffer): string {
    if (this.options.startsAsUtf8 && isUtf8(bytes)) return bytes.toString();
    const lines = bytes.toString('latin1').match(LINE) ?? [];
    const { name, decoder } = this.codePageAfter(lines);
    const decodeLine = (line: string): string => {
      if (!/[\x80-\xff]/.test(line)) return line;
      const lineBytes = Buffer.from(line, 'latin1');
      const asUtf8 = lineBytes.toString();
      if (this.options.startsAsUtf8 && isUtf8(lineBytes)) return asUtf8;
      const asCodePage = decoder.write(Buffer.from(line.replace(UTF8_MARK, ''), 'latin1'));
      const isLatinInUtf8 = isLatinCodePage(name) && LATIN_1_AS_UTF8.test(asUtf8);
      return isLatinInUtf8 || this.seemsUtf8(asUtf8)
        ? this.options.choose(asUtf8, asCodePage)
        : this.options.choose(asCodePage, asUtf8);
    };
    return lines.map(decodeLine).join('');
  }

  private seemsUtf8(text: string): boolean {
    return isTypicalOfUtf8(text) || (this.options.startsAsUtf8 && hasFewStrays(text));
  }

  /** The guess is made again each time that the evidence has doubled, until there is enough. */
  private codePageAfter(lines: readonly string[]): NonNullable<typeof this.codePage> {
    for (const line of lines) {
      if (this.evidence.length >= EXCERPT_BYTES) break;
      const asUtf8 = Buffer.from(line, 'latin1').toString();
      if (countStrays(asUtf8) > 0 && !this.seemsUtf8(asUtf8)) this.evidence += line;
    }
    if (this.codePage === undefined || this.evidence.length > 2 * this.evidenceAtLastGuess) {
      const encoding = this.options.guess(Buffer.from(this.evidence, 'latin1'));
      this.evidenceAtLastGuess = this.evidence.length;
      if (encoding.name !== this.codePage?.name) {
        this.codePage = { name: encoding.name, decoder: encoding.decoder() };
      }
    }
    return this.codePage;
  }
}
