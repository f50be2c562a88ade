import { deflateSync, gzipSync } from 'node:zlib';
import { installerOf } from '../support/produced.js';
import { type Line, sparse } from './entries.js';

export interface Fixture {
  readonly name: string;
  /** In the notation of entries.ts, and all inside the folder `r`. */
  readonly entries: readonly Line[];
  /** What a whole extraction gives, where that is not just the entries. Folders may be implied. */
  readonly tree?: readonly Line[];
  /** What the portable copy holds, where that is not the same tree. */
  readonly portable?: readonly Line[];
  /** The path that even the slow fronts read and select. */
  readonly pick: string;
  /** The path that even the slow fronts remove, rename and replace. */
  readonly change: string;
  readonly encoding?: string;
  readonly isZip?: boolean;
  /** Makes the file from the tar or zip, which is otherwise used as it is. */
  readonly wrap?: (tar: Buffer) => Buffer;
  /** Ends the name of a file that is not a tarball. */
  readonly extension?: string;
  /** Cuts the file into parts of this size, of which the second is opened. */
  readonly partBytes?: number;
  /** The file is damaged, and `tree` is what salvage gets from it. */
  readonly isDamaged?: boolean;
}

export const CHAIN_OF_45 = [
  'r/f: end',
  ...Array.from({ length: 45 }, (_, at) => `r/l${at + 1} -> ${at === 0 ? 'f' : `l${at}`}`),
];

const HOLES = `${'\0'.repeat(1024)}${'data'.padEnd(512, '.')}${'\0'.repeat(2048)}`;

function flipped(bytes: Buffer, at: number) {
  const copy = Buffer.from(bytes);
  copy[at]! ^= 1;
  return copy;
}

export const FIXTURES: readonly Fixture[] = [
  {
    name: 'a hard link in another folder, compressed',
    entries: ['r/', 'r/a/', 'r/a/f: one', 'r/b/h => r/a/f', 'r/b/i => r/a/f', 'r/empty/'],
    tree: ['r/a/f: one', 'r/b/h: one', 'r/b/i: one', 'r/empty/'],
    wrap: gzipSync,
    pick: 'r/b',
    change: 'r/a/f',
  },
  {
    name: 'hard links that come before their file',
    entries: ['r/h => r/i', 'r/i => r/f', 'r/f: one'],
    tree: ['r/h: one', 'r/i: one', 'r/f: one'],
    pick: 'r/h',
    change: 'r/f',
  },
  {
    name: 'a chain of hard links',
    entries: ['r/f: one', 'r/g => r/f', 'r/h => r/g'],
    tree: ['r/f: one', 'r/g: one', 'r/h: one'],
    pick: 'r/h',
    change: 'r/g',
  },
  {
    name: 'a hard link to a symlink',
    entries: ['r/a/f: one', 'r/b/f: two', 'r/a/l -> f', 'r/b/h => r/a/l'],
    tree: ['r/a/f: one', 'r/b/f: two', 'r/a/l -> f', 'r/b/h -> f'],
    pick: 'r/b/h',
    change: 'r/a/l',
  },
  {
    name: 'a hard link to a later symlink',
    entries: ['r/b/h => r/a/l', 'r/a/f: one', 'r/b/f: two', 'r/a/l -> f'],
    tree: ['r/b/h: one', 'r/a/f: one', 'r/b/f: two', 'r/a/l -> f'],
    pick: 'r/b/h',
    change: 'r/a/l',
  },
  {
    name: 'a hard link through a symlinked folder',
    entries: ['r/real/f: one', 'r/l -> real', 'r/h => r/l/f'],
    tree: ['r/real/f: one', 'r/l -> real', 'r/h: one'],
    pick: 'r/h',
    change: 'r/real/f',
  },
  {
    name: 'hard links to themselves',
    entries: ['r/f: one', 'r/f => r/f', 'r/self => r/self'],
    tree: ['r/f: one'],
    pick: 'r/f',
    change: 'r/f',
  },
  {
    name: 'hard links to nothing, to a folder and to each other',
    entries: ['r/d/f: one', 'r/a => r/absent', 'r/b => r/d', 'r/x => r/y', 'r/y => r/x'],
    tree: ['r/d/f: one'],
    pick: 'r/x',
    change: 'r/d',
  },
  {
    name: 'symlinks to a file and to a folder',
    entries: ['r/d/f: one', 'r/d/l -> f', 'r/d/up -> ../g', 'r/g: two', 'r/e/dir -> ../d'],
    pick: 'r/e/dir',
    change: 'r/d',
  },
  {
    name: 'dangling symlinks',
    entries: ['r/f: one', 'r/a -> absent', 'r/b -> absent/../f', 'r/c -> f/../f', 'r/d -> f/'],
    pick: 'r/b',
    change: 'r/a',
  },
  {
    name: 'loops of symlinks',
    entries: ['r/f: one', 'r/self -> self', 'r/a -> b', 'r/b -> a', 'r/d/up -> ..', 'r/h => r/a/f'],
    tree: ['r/f: one', 'r/self -> self', 'r/a -> b', 'r/b -> a', 'r/d/up -> ..'],
    pick: 'r/a',
    change: 'r/b',
  },
  {
    name: 'a chain of 45 symlinks',
    entries: [...CHAIN_OF_45.slice(0, 1), 'r/h => r/l45', ...CHAIN_OF_45.slice(1)],
    tree: [...CHAIN_OF_45, 'r/h: end'],
    pick: 'r/l45',
    change: 'r/f',
  },
  {
    name: 'duplicates, with links to each version',
    entries: ['r/f: old', 'r/h => r/f', 'r/l -> f', 'r/f: new', 'r/i => r/f'],
    tree: ['r/h: old', 'r/l -> f', 'r/f: new', 'r/i: new'],
    pick: 'r/h',
    change: 'r/f',
  },
  {
    name: 'duplicates of different types',
    entries: ['r/f: one', 'r/a: two', 'r/a -> f', 'r/b -> f', 'r/b: three', 'r/f => r/b'],
    tree: ['r/a -> f', 'r/b: three', 'r/f: three'],
    pick: 'r/a',
    change: 'r/b',
  },
  {
    name: 'names with ./ and doubled slashes',
    entries: ['./', './r/', './r/f: old', 'r/./f: new', 'r//h => ./r/f', './r/l -> ./h'],
    tree: ['r/f: new', 'r/h: new', 'r/l -> ./h'],
    pick: 'r/h',
    change: 'r/f',
  },
  {
    name: 'a sparse file, and links to it',
    entries: [sparse('r/s', HOLES, [2]), 'r/h => r/s', 'r/l -> h'],
    tree: [`r/s: ${HOLES}`, `r/h: ${HOLES}`, 'r/l -> h'],
    pick: 'r/h',
    change: 'r/s',
  },
  {
    name: 'names in GBK',
    entries: ['r/文档/报告: one', 'r/副本 => r/文档/报告', 'r/链接 -> 文档'],
    tree: ['r/文档/报告: one', 'r/副本: one', 'r/链接 -> 文档'],
    encoding: 'GBK',
    pick: 'r/副本',
    change: 'r/文档/报告',
  },
  {
    name: 'names in a legacy encoding that nobody names',
    entries: ['r/f: one', 'r/caf\\xe9 => r/f', 'r/l -> caf\\xe9'],
    tree: ['r/f: one', 'r/caf\\xe9: one', 'r/l -> caf\\xe9'],
    portable: ['r/f: one', 'r/caf%E9: one', 'r/l -> caf%E9'],
    pick: 'r/caf\\xe9',
    change: 'r/f',
  },
  {
    name: 'parts that are cut inside headers and files',
    entries: [`r/f: ${'x'.repeat(100)}`, 'r/h => r/f', 'r/l -> f'],
    tree: [`r/f: ${'x'.repeat(100)}`, `r/h: ${'x'.repeat(100)}`, 'r/l -> f'],
    partBytes: 560,
    pick: 'r/h',
    change: 'r/f',
  },
  {
    name: 'an Android backup',
    extension: '.ab',
    entries: ['r/f: one', 'r/h => r/f'],
    tree: ['r/f: one', 'r/h: one'],
    wrap: (tar) => Buffer.concat([Buffer.from('ANDROID BACKUP\n5\n1\nnone\n'), deflateSync(tar)]),
    pick: 'r/h',
    change: 'r/f',
  },
  {
    name: 'a makeself installer whose last file has no padding',
    extension: '.run',
    entries: ['r/h => r/f', 'r/f: one'],
    tree: ['r/f: one', 'r/h: one'],
    wrap: (tar) => installerOf(gzipSync(tar.subarray(0, 2 * 512 + 'one'.length))),
    pick: 'r/h',
    change: 'r/h',
  },
  {
    name: 'an archive cut off inside a file',
    entries: ['r/f: one', 'r/h => r/f', `r/cut: ${'x'.repeat(2000)}`],
    wrap: (tar) => tar.subarray(0, 5 * 512),
    isDamaged: true,
    tree: ['r/f: one', 'r/h: one', `r/cut.partial: ${'x'.repeat(512)}`],
    pick: 'r/h',
    change: 'r/f',
  },
  {
    name: 'a wrong header checksum',
    entries: ['r/e: one', 'r/f: two', 'r/g: three', 'r/h => r/g', 'r/i => r/f'],
    wrap: (tar) => flipped(tar, 2 * 512),
    isDamaged: true,
    tree: ['r/e: one', 'r/g: three', 'r/h: three'],
    pick: 'r/h',
    change: 'r/e',
  },
  {
    name: 'a wrong gzip checksum',
    entries: ['r/f: one', 'r/h => r/f'],
    wrap: (tar) => flipped(gzipSync(tar), gzipSync(tar).length - 8),
    isDamaged: true,
    tree: ['r/f: one', 'r/h: one'],
    pick: 'r/h',
    change: 'r/f',
  },
  {
    name: 'a zip with symlinks, and folders that are only implied',
    entries: ['r/d/f: one', 'r/d/up -> ../g', 'r/g: two', 'r/e/dir -> ../d', 'r/empty/'],
    isZip: true,
    pick: 'r/e/dir',
    change: 'r/d',
  },
  {
    name: 'a zip with duplicates, behind a program',
    entries: ['r/f: old', 'r/l -> f', 'r/f: new'],
    tree: ['r/l -> f', 'r/f: new'],
    isZip: true,
    wrap: (zip) => Buffer.concat([Buffer.from('#!/bin/sh\nexit\n'), zip]),
    pick: 'r/l',
    change: 'r/f',
  },
  {
    name: 'a zip with names in GBK',
    entries: ['r/文档/报告: one', 'r/副本 -> 文档'],
    isZip: true,
    encoding: 'GBK',
    pick: 'r/副本',
    change: 'r/文档/报告',
  },
  {
    name: 'a zip without its directory',
    entries: ['r/f: one', 'r/g: two'],
    isZip: true,
    wrap: (zip) => zip.subarray(0, zip.indexOf('PK\x01\x02')),
    isDamaged: true,
    pick: 'r/g',
    change: 'r/f',
  },
];
