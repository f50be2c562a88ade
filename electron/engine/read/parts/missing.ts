// This file words what can be said of parts that are not there.
import path from 'node:path';
import type { ArchiveSource, StoredSource } from '../../../../shared/archive-source.js';
import { quoted } from '../../../../shared/visible-text.js';
import { TarsierError } from '../../base/error.js';
import { USUAL_RECORD_SIZE } from '../../formats/tar/padding.js';
import { startsTar } from '../../formats/tar/recognise.js';
import { fs } from '../../io/disk.js';
import {
  firstCounters,
  isPlainlyPart,
  nameWith,
  nextName,
  type PartName,
  readingsOf,
} from './names.js';
import { endsInZeros, headOf, volumeStartIn } from './run.js';

function partIsMissing(name: string): string {
  return `The part ${quoted(name)} is missing: put it in the same folder as the others.`;
}

export function missingPartError(name: string): TarsierError {
  return new TarsierError('truncated', partIsMissing(name));
}

/** Gives the source if it is whole files, and not a stream or a stretch of a file. */
function inWholeFiles(source: ArchiveSource): StoredSource | undefined {
  return 'files' in source && source.range === undefined ? source : undefined;
}

/** Gives the last file's name, if it is one of a series. */
function lastPartName({ files }: StoredSource): PartName | undefined {
  const readings = readingsOf(path.basename((files.at(-1) ?? files[0]).path));
  return readings.find(isPlainlyPart) ?? (files.length > 1 ? readings[0] : undefined);
}

/** Says whether the last file is as long as the first, which the real last part hardly ever is. */
function endsWithFullPart({ files }: StoredSource): boolean {
  return files.at(-1)?.stamp.size === files[0].stamp.size;
}

/** Says whether reading to the end may well show that a further part is missing. */
export function mayLackLastPart(given: ArchiveSource): boolean {
  const source = inWholeFiles(given);
  return source !== undefined && lastPartName(source) !== undefined && endsWithFullPart(source);
}

/**
 * Says whether data that stops between two entries is cut off. Joined volumes always have an end
 * marker.
 */
export function needsEndMarker(source: ArchiveSource): boolean {
  if (!('files' in source)) return false;
  const isInVolumes = source.files.some(({ skip = 0 }) => skip > 0);
  return isInVolumes || source.missingPart !== undefined || mayLackLastPart(source);
}

/**
 * For an archive that stops too soon, says which further file it needs, if it seems to need one.
 */
export function nextPartAdvice(given: ArchiveSource): string | undefined {
  const source = inWholeFiles(given);
  if (source === undefined) return undefined;
  if (source.missingPart !== undefined) return partIsMissing(source.missingPart);
  const name = lastPartName(source);
  const folder = path.dirname(source.files[0].path);
  if (name !== undefined && fs.existsSync(path.join(folder, nextName(name))))
    return `${quoted(nextName(name))} does not go on from there: it may belong to another archive, or be out of order.`;
  if (name !== undefined && endsWithFullPart(source)) return partIsMissing(nextName(name));
  if (name !== undefined)
    return `Its last part is incomplete, or ${quoted(nextName(name))} is missing.`;
  const [file] = source.files;
  const isLikeVolume =
    file.stamp.size % USUAL_RECORD_SIZE === 0 && startsTar(headOf([file])) && !endsInZeros(file);
  if (isLikeVolume && volumeStartIn(file).remaining !== undefined)
    return 'Put the other volumes beside it, numbered in a row.';
  return isLikeVolume
    ? 'It ends as one volume of a multi-volume archive does: if it is one, put the others beside it, numbered in a row.'
    : undefined;
}

/** For data that starts like nothing known, adds what its name says of an earlier part. */
export function withEarlierPart(refusal: TarsierError, given: ArchiveSource): TarsierError {
  const source = inWholeFiles(given);
  const name = source && readingsOf(path.basename(source.files[0].path)).find(isPlainlyPart);
  if (source === undefined || name === undefined) return refusal;
  const firsts = firstCounters(name.counter);
  const [lowest = '', first = lowest] = firsts.slice(-2);
  const refuse = (message: string): TarsierError =>
    new TarsierError('not-tar', message, { offset: 0 });
  if (!firsts.includes(name.counter)) {
    return refuse(
      `This is one part of a split archive, and not the first. ${partIsMissing(nameWith(name, first))}`,
    );
  }
  if (name.counter === lowest || source.files.length === 1) return refusal;
  return refuse(
    `${refusal.message} If its parts begin with ${quoted(nameWith(name, lowest))}, that one is missing.`,
  );
}
