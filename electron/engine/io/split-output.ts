import type { Stats } from 'node:fs';
import path from 'node:path';
import { formatCount } from '../../../shared/format.js';
import type { Notice } from '../../../shared/notice.js';
import { quoted } from '../../../shared/visible-text.js';
import type { ByteSink } from '../base/byte-stream.js';
import { causeOf, diskError, TarsierError } from '../base/error.js';
import { fs } from './disk.js';
import { OutputFile, type OutputOptions, temporaryPathIn } from './output-file.js';
import { whenNotInUse } from './platform.js';

const MOST_PARTS = 9999;

/**
 * The numbers of one archive's parts all have the same width, so that a shell sorts them rightly.
 */
function partName(name: string, number: number, count = 1): string {
  return `${name}.${String(number).padStart(Math.max(3, String(count).length), '0')}`;
}

/**
 * Gives the files that are numbered as parts of `name`, in order. A year, as in `a.tar.2026`, is no
 * such number.
 */
function partsUnder(name: string): string[] {
  const exists = (file: string): boolean =>
    fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  const parts = Array.from({ length: 1000 }, (_, number) => partName(name, number)).filter(exists);
  for (let number = 1; exists(partName(name, number, MOST_PARTS)); number++)
    parts.push(partName(name, number, MOST_PARTS));
  return [...new Set(parts)];
}

/**
 * Writes `name.001`, `name.002` and so on, which all appear or none. They replace all the parts
 * that were there before, since one that stayed would be joined to the new ones.
 */
export class SplitOutput implements ByteSink {
  /** These are the parts that are being written, and those that they replace. The list grows. */
  readonly ownFiles: Stats[] = [];

  private readonly parts: OutputFile[] = [];
  /** Every part takes its access from the file of this name, if there is one. */
  private readonly firstName: string;
  private current: OutputFile;
  private room: number;

  constructor(
    private readonly name: string,
    private readonly partBytes: number,
    private readonly options: OutputOptions,
  ) {
    if (!Number.isSafeInteger(partBytes) || partBytes < 1) {
      const message = `The size of a part must be a whole number of bytes above 0, not ${partBytes}.`;
      throw new TarsierError('invalid-argument', message);
    }
    if (name.endsWith('/') || name.endsWith(path.sep)) throw notAFile(name);
    const old = this.oldParts();
    this.firstName = old[0] ?? partName(name, 1);
    this.ownFiles.push(...old.map((part) => fs.lstatSync(part)));
    this.current = this.newPart();
    this.room = partBytes;
  }

  async write(chunk: Uint8Array): Promise<void> {
    for (let done = 0; done < chunk.length;) {
      if (this.room === 0) {
        await this.current.seal();
        this.current = this.newPart();
        this.room = this.partBytes;
      }
      const piece = chunk.subarray(done, done + this.room);
      await this.current.write(piece);
      done += piece.length;
      this.room -= piece.length;
    }
  }

  async end(): Promise<void> {
    const notices = await this.current.seal();
    const old = this.oldParts().map((part): Move => ({
      from: part,
      to: temporaryPathIn(path.dirname(this.current.path)),
    }));
    const fresh = this.parts.map(({ temporaryPath }, at): Move => ({
      from: temporaryPath,
      to: partName(this.name, at + 1, this.parts.length),
    }));
    // The first part goes first and comes last, so no set that a kill leaves can pass for a whole
    // one.
    await moveAll([...old, ...fresh.reverse()], this.name);
    this.parts.length = 0;
    for (const notice of [...notices, ...old.flatMap(discard)]) this.options.onNotice?.(notice);
  }

  async abort(): Promise<void> {
    for (const part of this.parts.splice(0)) await part.abort();
  }

  private newPart(): OutputFile {
    if (this.parts.length === MOST_PARTS) {
      const message = `${quoted(this.name)} would have more than ${formatCount(MOST_PARTS)} parts, which is the limit; choose a larger size.`;
      throw new TarsierError('limit', message);
    }
    const part = new OutputFile(this.firstName, this.options);
    this.parts.push(part);
    this.ownFiles.push(...part.ownFiles);
    return part;
  }

  /** Gives the parts that are there now, and throws if they may not be replaced. */
  private oldParts(): string[] {
    const parts = filesUnder(this.name, this.partBytes);
    for (const part of parts) {
      if (this.options.replace !== true)
        throw new TarsierError('exists', `${quoted(part)} already exists.`);
      if (!fs.lstatSync(part).isFile()) throw notAFile(part);
    }
    return parts;
  }
}

function notAFile(name: string): TarsierError {
  return new TarsierError(
    'invalid-argument',
    `${quoted(name)} is not a file; choose another name.`,
  );
}

interface Move {
  readonly from: string;
  readonly to: string;
}

/** Makes all the moves, or else takes back those that it has made. */
async function moveAll(moves: readonly Move[], name: string): Promise<void> {
  const made: Move[] = [];
  try {
    for (const move of moves) {
      await whenNotInUse(() => fs.renameSync(move.from, move.to));
      made.push(move);
    }
  } catch (error) {
    for (const { from, to } of made.reverse()) await whenNotInUse(() => fs.renameSync(to, from));
    throw diskError(error, `write the parts of ${quoted(name)}`);
  }
}

function discard({ from, to }: Move): Notice[] {
  try {
    fs.unlinkSync(to);
    return [];
  } catch (error) {
    return [
      {
        kind: 'note',
        path: from,
        message: `The old part stays as ${quoted(to)}: ${causeOf(error)}.`,
      },
    ];
  }
}

/** Gives the files that an output of this name has now, which a new one would replace. */
export function filesUnder(name: string, split: number | undefined): string[] {
  if (split === undefined) return fs.existsSync(name) ? [name] : [];
  try {
    return partsUnder(name);
  } catch (error) {
    throw diskError(error, `write ${quoted(name)}`);
  }
}

export interface SplitOptions {
  /** Writes numbered parts of this many bytes, in place of one file. */
  readonly split?: number | undefined;
}

export function openOutput(
  name: string,
  options: OutputOptions & SplitOptions,
): OutputFile | SplitOutput {
  const { split } = options;
  return split === undefined
    ? new OutputFile(name, options)
    : new SplitOutput(name, split, options);
}
