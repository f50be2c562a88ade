// Archives written as lines: `d/` is a folder, `f: text` a file, `a -> b` a symlink, `a => b` a hard link.
import type { EntryType } from '../../shared/entry-kind.js';
import { file, folder, hardlink, pax, symlink, tar } from '../support/raw-tar.js';
import { zip, zipLink } from '../support/raw-zip.js';
import { type Tree, unspelled, withFolders } from './tree.js';

export interface Stored {
  readonly type: EntryType;
  readonly path: string;
  /** As in a `Tree`. A hard link has none of its own. */
  readonly value?: string;
  readonly hardLinkTarget?: string;
  readonly bytes: Buffer;
}

export type Line = string | Stored;

/** `encode` gives the bytes of a name, as Latin-1. */
export function stored(line: Line, encode = unspelled): Stored {
  if (typeof line !== 'string') return line;
  const [, path = '', sign, rest = ''] = /^(.*?)(\/$|: | -> | => )(.*)$/s.exec(line)!;
  const name = encode(path);
  if (sign === '/') return { type: 'directory', path, value: '/', bytes: folder(name) };
  if (sign === ': ') return { type: 'file', path, value: rest, bytes: file(name, rest) };
  if (sign === ' => ')
    return { type: 'hardlink', path, hardLinkTarget: rest, bytes: hardlink(name, encode(rest)) };
  return { type: 'symlink', path, value: `-> ${rest}`, bytes: symlink(name, encode(rest)) };
}

/** A file with holes, in GNU tar's pax format 0.1. `value` has data only in the given blocks. */
export function sparse(path: string, value: string, dataBlocks: number[]): Stored {
  const map = [...dataBlocks.flatMap((block) => [block * 512, 512]), value.length, 0];
  const records = pax({
    'GNU.sparse.size': value.length,
    'GNU.sparse.numblocks': map.length / 2,
    'GNU.sparse.name': path,
    'GNU.sparse.map': map.join(),
  });
  const data = dataBlocks.map((block) => value.slice(block * 512, (block + 1) * 512)).join('');
  const bytes = Buffer.concat([records, file('GNUSparseFile.0/holes', data)]);
  return { type: 'file', path, value, bytes };
}

export const archiveOf = (lines: readonly Line[], encode = unspelled) =>
  tar(...lines.map((line) => stored(line, encode).bytes));

/** Gives the same as a zip, which has no hard links. */
export const zipOf = (lines: readonly Line[], encode = unspelled) =>
  zip(
    ...lines.map((line) => {
      const { type, path, value = '' } = stored(line);
      if (type === 'symlink') return zipLink(encode(path), encode(value.slice('-> '.length)));
      return type === 'file'
        ? { name: encode(path), content: value }
        : { name: `${encode(path)}/` };
    }),
  );

/** The tree that lines without hard links describe. */
export const described = (lines: readonly Line[]): Tree =>
  withFolders(
    Object.fromEntries(lines.map((line) => stored(line)).map(({ path, value }) => [path, value!])),
  );
