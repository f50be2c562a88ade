import { TarsierError } from '../base/error.js';
import type { Format } from './format.js';
import { TAR } from './tar/tar-format.js';

/** The first that recognises the data reads it. */
const FORMATS: readonly Format[] = [TAR];

/** New archives have this format, and salvage looks for it in data that resembles none. */
export const DEFAULT_FORMAT = TAR;

export function recognisedFormat(head: Buffer): Format | undefined {
  return FORMATS.find((format) => format.recognises(head));
}

/** Gives the format of data that may be damaged or empty. */
export function likelyFormat(head: Buffer): Format | undefined {
  return recognisedFormat(head) ?? FORMATS.find((format) => format.resembles(head));
}

export function formatNamed(name: string): Format {
  const format = FORMATS.find((row) => row.name === name);
  if (format === undefined) throw new TarsierError('internal', `No format is called ${name}.`);
  return format;
}
