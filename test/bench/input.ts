import { copyFileSync, existsSync, lstatSync, mkdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { generateSource } from './generate.js';
import { megabytes } from './section.js';
import { shell } from './shell.js';

const GENERATED_FILES = 25_000;

const COMPRESSORS = {
  'tar.gz': ['pigz'],
  'tar.zst': ['zstd', '-q', '-T0'],
  // Two threads make xz write several blocks, also on a machine with one core.
  'tar.xz': ['xz', '-T2'],
};

export type Form = 'tar' | keyof typeof COMPRESSORS;

/** The archive being measured on, in each form that a row needs, made when first asked for. */
export class Input {
  private listing: string[] | undefined;

  constructor(
    private readonly work: string,
    private readonly given: string | undefined,
    private readonly scale: number,
  ) {}

  /** A form that lies beside the given archive, as `a.tar.xz` beside `a.tar`, is used as it is. */
  archive(form: Form): string {
    const path = join(this.work, `input.${form}`);
    if (existsSync(path)) return path;
    const beside = this.given?.replace(/\.(tar(\.\w+)?|t[gx]z|tzst|tbz2?)$|$/, `.${form}`);
    if (beside !== undefined && existsSync(beside)) copyFileSync(beside, path);
    else if (form !== 'tar') shell`${COMPRESSORS[form]} < ${this.archive('tar')} > ${path}`;
    else if (this.given === undefined) generateSource(path, GENERATED_FILES * this.scale);
    else if (existsSync(this.given)) shell`bsdcat ${this.given} > ${path}`;
    else throw new Error(`There is no file ${this.given}.`);
    return path;
  }

  /** What Info-ZIP makes of the tree, at its usual level. */
  zip(): string {
    const path = join(this.work, 'input.zip');
    if (!existsSync(path)) shell`cd ${this.tree()} && zip -qry ${path} .`;
    return path;
  }

  /** What GNU tar extracts. */
  tree(): string {
    const path = join(this.work, 'tree');
    if (!existsSync(path)) {
      mkdirSync(path);
      shell`tar xf ${this.archive('tar')} --no-same-owner -C ${path}`;
    }
    return path;
  }

  /** What GNU tar lists. */
  names(): string[] {
    this.listing ??= shell`tar tf ${this.archive('tar')} --quoting-style=literal`
      .split('\n')
      .slice(0, -1);
    return this.listing;
  }

  /** The last file that has content. */
  lastFile(): string {
    return this.names().findLast((name) => {
      const stats = lstatSync(join(this.tree(), name));
      return stats.isFile() && stats.nlink === 1 && stats.size > 0;
    })!;
  }

  describe(): string {
    const name = this.given === undefined ? 'A generated archive' : basename(this.given);
    const size = megabytes(statSync(this.archive('tar')).size);
    return `${name}: ${this.names().length.toLocaleString('en')} entries, ${size}.`;
  }
}
