import { StringDecoder } from 'node:string_decoder';
import { quoted } from '../../../../shared/visible-text.js';
import { TarsierError } from '../error.js';

/** Decodes a stream, holding back the bytes of a character that a chunk cuts in two. */
export interface ChunkDecoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

export interface TextEncoding {
  /** As people write it, and as `encodingNamed` takes it: `UTF-8`, `UTF-16LE`, `windows-1251`. */
  readonly name: string;
  /** Bytes that mean nothing in the encoding become U+FFFD. A byte-order mark is kept. */
  decoder(): ChunkDecoder;
}

export const UTF8: TextEncoding = { name: 'UTF-8', decoder: () => new StringDecoder('utf8') };

/** The tables of the other encodings load on first use, since most archives need none of them. */
export async function encodingNamed(name: string): Promise<TextEncoding> {
  if (name === UTF8.name) return UTF8;
  const { default: iconv } = await import('iconv-lite');
  const unknown = `${quoted(name)} is not a text encoding that Tarsier knows.`;
  if (!iconv.encodingExists(name)) throw new TarsierError('invalid-argument', unknown);
  return { name, decoder: () => iconv.getDecoder(name, { stripBOM: false }) };
}

export function decodeAll(encoding: TextEncoding, bytes: Buffer): string {
  const decoder = encoding.decoder();
  return decoder.write(bytes) + (decoder.end() ?? '');
}
