import { StringDecoder } from 'node:string_decoder';
import { quoted } from '../../../../shared/visible-text.js';
import { TarsierError } from '../error.js';

/** Decodes a stream, holding back the bytes of a character that a chunk cuts in two. */
export interface ChunkDecoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

export interface TextEncoding {
  /** The name is spelled as people write it and `encodingNamed` takes it, such as `UTF-16LE`. */
  readonly name: string;
  /** Bytes that mean nothing in the encoding become U+FFFD. A byte-order mark is kept. */
  decoder(): ChunkDecoder;
}

export const UTF8: TextEncoding = { name: 'UTF-8', decoder: () => new StringDecoder('utf8') };

export type EncodingLookup = (name: string) => TextEncoding;

/** The tables of the other encodings load on first use, since most archives need none of them. */
export async function loadEncodings(): Promise<EncodingLookup> {
  const { default: iconv } = await import('iconv-lite');
  return (name) => {
    const unknown = `${quoted(name)} is not a text encoding that Tarsier knows.`;
    if (!iconv.encodingExists(name)) throw new TarsierError('invalid-argument', unknown);
    return { name, decoder: () => iconv.getDecoder(name, { stripBOM: false }) };
  };
}

export async function encodingNamed(name: string): Promise<TextEncoding> {
  return name === UTF8.name ? UTF8 : (await loadEncodings())(name);
}

export function decodeAll(encoding: TextEncoding, bytes: Buffer): string {
  const decoder = encoding.decoder();
  return decoder.write(bytes) + (decoder.end() ?? '');
}
