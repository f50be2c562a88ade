// Finds the other parts or volumes of an archive beside the one that was named.
import path from 'node:path';
import type { StampedFile, StoredSource } from '../../../../shared/archive-source.js';
import { formatCount } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import { systemCode, TarsierError } from '../../base/error.js';
import { startsTar } from '../../formats/tar/recognise.js';
import { fs } from '../../io/disk.js';
import { stampOf } from '../../io/stamp.js';
import {
  compareCounters,
  counterIn,
  firstCounters,
  isNumber,
  isPlainlyPart,
  nameWith,
  nextCounter,
  type PartName,
  readingsOf,
  widenedCounter,
} from './names.js';
import {
  endsInZeros,
  headOf,
  isSelfContained,
  lookCut,
  Run,
  startsByItself,
  volumeStartIn,
} from './run.js';

export type Parts = Pick<StoredSource, 'files' | 'missingPart'>;

/** Gives the files of the archive that this one belongs to. Nearly always that is itself alone. */
export function partsAround(given: StampedFile): Parts {
  const name = path.basename(given.path);
  // A volume script names the volumes after `a.tar` as `a.tar-2`, `a.tar-3`…
  const asFirstVolume = { before: `${name}-`, counter: '1', after: '' };
  try {
    for (const reading of [...readingsOf(name), asFirstVolume]) {
      const parts = new Series(given, reading).parts();
      if (parts !== undefined) return parts;
    }
  } catch (error) {
    // A folder that cannot be listed hides the other parts, and reading then says what is missing.
    if (systemCode(error) === undefined) throw error;
  }
  return { files: [given] };
}

/** Stands for the files in one folder whose names differ only in their counter. */
class Series {
  private readonly folder: string;
  /** Says whether the names or the sizes show that the files were cut from one. */
  private isCut = false;

  constructor(
    private readonly given: StampedFile,
    private readonly name: PartName,
  ) {
    this.folder = given.path.slice(0, given.path.length - path.basename(given.path).length);
  }

  parts(): Parts | undefined {
    const counters = this.counters();
    if (counters.length < 2) return undefined;
    const row = rowAround(counters, this.name.counter);
    this.isCut = isPlainlyPart(this.name) || this.beginsAsCut(row);
    const found = this.runIn(this.isVolumesOnly ? this.afterLastWhole(row) : row);
    if (found === undefined) return undefined;
    const { files } = found.run;
    if (!this.isCut && files.length > 1 && !startsTar(headOf(files))) return undefined;
    if (files.length > 1 && this.isHexadecimal) throw hexadecimalParts();
    const earlier = counters.slice(0, counters.indexOf(found.from));
    const later = counters.slice(counters.indexOf(found.to) + 1);
    const missing =
      (found.from === row[0] ? this.missingBefore(found.from, earlier, later, files) : undefined) ??
      (found.to === row.at(-1) ? this.missingAfter(found.to, later, files) : undefined);
    if (missing !== undefined) return { files, missingPart: nameWith(this.name, missing) };
    return files.length > 1 ? { files } : undefined;
  }

  /**
   * Lists the folder only if a name gives a reason to, so that an ordinary archive costs no more.
   */
  private counters(): string[] {
    const { name } = this;
    const { counter } = name;
    const firsts = firstCounters(counter);
    const near = [nextCounter(counter), nextCounter(nextCounter(counter))];
    const hasNeighbour = [...firsts, ...near].some(
      (other) => other !== counter && this.fileAt(other),
    );
    if (!hasNeighbour && !isPlainlyPart(name)) return [];
    const listed = fs
      .readdirSync(this.folder || '.')
      .flatMap((other) => counterIn(other, name) ?? []);
    const unnumbered = this.fileAt('1') === undefined ? [] : ['1'];
    const alike = isNumber(counter)
      ? [...listed, ...unnumbered]
      : listed.filter((other) => isAlike(other, counter));
    return [...new Set([...alike, counter])].sort(compareCounters);
  }

  /** Cuts a row of files into archives, and gives the one that has the given file. */
  private runIn(row: readonly string[]): { run: Run; from: string; to: string } | undefined {
    let found: { run: Run; from: string; to: string } | undefined;
    for (const counter of row) {
      const file = this.fileAt(counter);
      if (file === undefined) return undefined;
      if (found?.run.take(file, this.isVolumesOnly) === true) found.to = counter;
      else if (compareCounters(counter, this.name.counter) > 0) break;
      else found = { run: new Run(file), from: counter, to: counter };
      if (found.run.files.length > LIMITS.parts) throw tooManyParts();
    }
    return found;
  }

  private get isVolumesOnly(): boolean {
    const { before, after } = this.name;
    return !this.isCut && (after !== '' || /\.tar-$/.test(before));
  }

  /** Says whether `0a` follows `09`, as it does from `split -x`. */
  private get isHexadecimal(): boolean {
    const { counter } = this.name;
    const tenth = 'a'.padStart(counter.length, '0');
    return isNumber(counter) && counter.length > 1 && this.fileAt(tenth) !== undefined;
  }

  private beginsAsCut(row: readonly string[]): boolean {
    if (isPlainlyPart({ ...this.name, counter: row[0] ?? '' })) return true;
    const [first, second] = row.slice(0, 2).map((counter) => this.fileAt(counter));
    return first !== undefined && second !== undefined && lookCut(first, second);
  }

  /** Leaves out the archives before the given one, of which a data set may have thousands. */
  private afterLastWhole(row: readonly string[]): readonly string[] {
    const last = row.slice(0, row.indexOf(this.name.counter)).findLastIndex((counter) => {
      const file = this.fileAt(counter);
      return file === undefined || isSelfContained(file);
    });
    return row.slice(last + 1);
  }

  private missingBefore(
    from: string,
    earlier: string[],
    later: string[],
    files: Parts['files'],
  ): string | undefined {
    const firsts = firstCounters(from);
    if (firsts.includes(from)) return undefined;
    const others = [...earlier.slice(-1), ...later.slice(0, 1)].flatMap(
      (counter) => this.fileAt(counter) ?? [],
    );
    const isLater = this.isVolumesOnly
      ? others.length + files.length > 1 && volumeStartIn(files[0]).remaining !== undefined
      : files.some((file) => this.isFragment(file)) ||
        others.some((file) => this.isUnfinished(file));
    if (!isLater) return undefined;
    const last = earlier.at(-1);
    return last === undefined
      ? firsts.findLast((first) => first.length === from.length)
      : nextCounter(last);
  }

  private missingAfter(to: string, [later]: string[], files: Parts['files']): string | undefined {
    const beyond = later === undefined ? undefined : this.fileAt(later);
    if (beyond === undefined) return undefined;
    const last = files.at(-1) ?? files[0];
    // Only the last part is shorter than the others.
    if (last.stamp.size < files[0].stamp.size || last.stamp.size < beyond.stamp.size)
      return undefined;
    const isMissing = this.isFragment(beyond) || (!this.isVolumesOnly && this.isUnfinished(last));
    return isMissing ? nextCounter(to) : undefined;
  }

  /** Says whether a file cannot be the start of an archive. */
  private isFragment(file: StampedFile): boolean {
    if (volumeStartIn(file).remaining !== undefined) return true;
    return (
      isPlainlyPart(this.name) && !startsByItself(headOf([file])) && !startsLike(file, this.given)
    );
  }

  /** Says whether a file is a plain tar that stops before its end marker. */
  private isUnfinished(file: StampedFile): boolean {
    return isPlainlyPart(this.name) && startsTar(headOf([file])) && !endsInZeros(file);
  }

  private fileAt(counter: string): StampedFile | undefined {
    if (counter === this.name.counter) return this.given;
    const numbered = stamped(this.folder + nameWith(this.name, counter));
    const mayBeUnnumbered =
      counter === '1' && this.name.before.endsWith('-') && this.name.after === '';
    return (
      numbered ??
      (mayBeUnnumbered ? stamped(this.folder + this.name.before.slice(0, -1)) : undefined)
    );
  }
}

/** Says whether two files begin with the same magic number, as two zip archives do. */
function startsLike(file: StampedFile, other: StampedFile): boolean {
  const magicOf = (one: StampedFile): string => headOf([one]).toString('hex', 0, 4);
  return file.path !== other.path && magicOf(file) === magicOf(other);
}

function stamped(file: string): StampedFile | undefined {
  const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats?.isFile() === true ? { path: file, stamp: stampOf(stats) } : undefined;
}

/** Letters of another length are another file's extension, unless `split` has widened them. */
function isAlike(a: string, b: string): boolean {
  const width = (counter: string): number =>
    counter.length - 2 * (/^z*/.exec(counter)?.[0].length ?? 0);
  return a.length === b.length || width(a) === width(b);
}

/** Gives the counters that follow each other without a gap, and have `counter` among them. */
function rowAround(counters: readonly string[], counter: string): string[] {
  let row: string[] = [];
  for (const next of counters) {
    const last = row.at(-1);
    if (last === undefined || next === nextCounter(last) || next === widenedCounter(last))
      row.push(next);
    else if (row.includes(counter)) break;
    else row = [next];
  }
  return row;
}

function hexadecimalParts(): TarsierError {
  const message = 'The parts are numbered in hexadecimal; join them with “cat” first.';
  return new TarsierError('unsupported', message);
}

function tooManyParts(): TarsierError {
  const message = `The archive has more than ${formatCount(LIMITS.parts)} parts, which is the limit; join them with “cat” first.`;
  return new TarsierError('limit', message);
}
