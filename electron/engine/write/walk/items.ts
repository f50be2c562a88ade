import path from 'node:path';
import { quoted } from '../../../../shared/visible-text.js';
import { TarsierError } from '../../base/error.js';

/** A file or folder to pack, with all beneath it. */
export interface PackItem {
  /** Where it is on disk. */
  readonly source: string;
  /** Its path in the archive, with slashes. Empty puts a folder's contents at the top level. */
  readonly name: string;
}

/** A path inside `base` is stored relative to it; any other under its last name alone. */
export function itemUnder(base: string, given: string): PackItem {
  const source = path.resolve(base, given);
  const names = path.relative(base, source).split(path.sep);
  const isOutside = names[0] === '..' || path.isAbsolute(names.join(path.sep));
  return { source, name: isOutside ? path.basename(source) : names.join('/') };
}

export function itemsUnder(base: string, paths: readonly string[]): PackItem[] {
  return paths.map((given) => itemUnder(base, given));
}

/** In archive order, without the items that another already covers. Throws if two want one name. */
export function distinctItems(items: readonly PackItem[]): PackItem[] {
  const key = ({ name }: PackItem): Buffer => Buffer.from(name.replaceAll('/', '\0'));
  const distinct: PackItem[] = [];
  for (const item of items.toSorted((a, b) => key(a).compare(key(b)))) {
    const last = distinct.at(-1);
    const overlaps =
      last !== undefined && (last.name === '' || `${item.name}/`.startsWith(`${last.name}/`));
    if (!overlaps) distinct.push(item);
    else if (
      path.resolve(last.source, `./${item.name.slice(last.name.length)}`) !==
      path.resolve(item.source)
    ) {
      throw new TarsierError(
        'invalid-argument',
        `${quoted(last.source)} and ${quoted(item.source)} would both claim the name ${quoted(item.name)} in the archive; pack them from a common folder, or rename one.`,
      );
    }
  }
  return distinct;
}
