import type { ChunkDecoder, TextEncoding } from './encoding.js';

const BYTE_ORDER_MARK = '\ufeff';

/** LF, CRLF and a lone CR each end a line, also when one file mixes them. */
export function withUnixLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}

/**
 * Turns a file's bytes, cut anywhere, into text with no byte-order mark and `\n` for every line
 * end. It keeps no reference to a chunk.
 */
export class LineDecoder {
  private readonly decoder: ChunkDecoder;
  private previous: 'nothing' | 'return' | 'other' = 'nothing';

  /** With `keepsReturns`, only LF ends a line, and a CR stays in the text like any character. */
  constructor(
    encoding: Pick<TextEncoding, 'decoder'>,
    private readonly keepsReturns = false,
  ) {
    this.decoder = encoding.decoder();
  }

  write(bytes: Buffer): string {
    return this.tidy(this.decoder.write(bytes));
  }

  end(): string {
    return this.tidy(this.decoder.end() ?? '');
  }

  private tidy(decoded: string): string {
    if (decoded === '') return decoded;
    const text = this.previous === 'nothing' ? withoutByteOrderMark(decoded) : decoded;
    const followsReturn = this.previous === 'return';
    this.previous = decoded.endsWith('\r') ? 'return' : 'other';
    if (this.keepsReturns) return text;
    return withUnixLineEnds(followsReturn && text.startsWith('\n') ? text.slice(1) : text);
  }
}
