// A makeself installer is a shell script, and then one or more tarballs. The script is only
// searched for two of its settings, and never run.
import { atByte, formatCount } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import { TarsierError } from '../../base/error.js';
import type { Payload, PayloadFinder } from './payload.js';

/**
 * Since version 2.4.1 the script's number of lines has a variable. Before, it stood in each
 * command.
 */
const LINE_COUNT = /^skip="(\d+)"$|offset=`head -n (\d+) "\$[01]"/m;
const SIZES = /^filesizes="([\d ]+)"$/m;

export const makeselfPayloads: PayloadFinder = (start, size) => {
  const script = start.toString('latin1');
  const [, lines, oldLines] = LINE_COUNT.exec(script) ?? [];
  const [firstSize, ...laterSizes] = (SIZES.exec(script)?.[1]?.match(/\d+/g) ?? []).map(Number);
  if ((lines ?? oldLines) === undefined || firstSize === undefined) {
    const message =
      'This installer’s script does not say where its archive lies, as makeself’s own scripts do.';
    throw new TarsierError('unsupported', message, { offset: 0 });
  }
  let end = scriptLength(script, Number(lines ?? oldLines), size);
  const next = (length: number): Payload => ({ start: end, end: (end += length) });
  return [next(firstSize), ...laterSizes.map(next)];
};

function scriptLength(script: string, lines: number, size: number): number {
  let length = 0;
  for (let line = 0; line < lines; line++) {
    length = script.indexOf('\n', length) + 1;
    if (length > 0) continue;
    if (script.length < size) {
      const message = `The installer’s script is longer than ${formatCount(LIMITS.installerScriptBytes)} bytes, which is the limit.`;
      throw new TarsierError('limit', message, { offset: 0 });
    }
    const message = `The installer is cut off ${atByte(size)}, inside its script.`;
    throw new TarsierError('truncated', message, { offset: size });
  }
  return length;
}
