import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORMAT_EXTENSIONS } from '../../shared/archive-format.js';
import {
  ALL_COMPRESSIONS,
  ARCHIVE_EXTENSIONS,
  COMPRESSIONS,
  promisedCompression,
  TARBALL_EXTENSIONS,
} from '../../shared/compression.js';

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const builder = read('electron-builder.yml');
const written = Object.values(COMPRESSIONS);
const usualExtensions = written.map(({ extensions }) => extensions[0]);

test('each extension names one compression', () => {
  expect(new Set(ARCHIVE_EXTENSIONS).size).toBe(ARCHIVE_EXTENSIONS.length);
  for (const [name, { extensions, tarballExtensions }] of Object.entries(ALL_COMPRESSIONS)) {
    for (const extension of [...extensions, ...tarballExtensions]) {
      expect(promisedCompression(`a.${extension.toUpperCase()}`)).toBe(name);
    }
  }
  for (const [name, { extension }] of Object.entries(COMPRESSIONS)) {
    expect(promisedCompression(`a${extension}`)).toBe(name);
  }
});

const [mac, macCompressed, macOthers, windows] = [...builder.matchAll(/ext: \[(.*)\]/g)].map(
  ([, list]) => list.split(', '),
);

test('macOS and Windows claim a short extension of each written compression, and only tarballs', () => {
  expect(windows).toEqual(mac);
  expect(TARBALL_EXTENSIONS).toEqual(expect.arrayContaining(mac));
  expect(mac).toEqual(expect.arrayContaining(written.map((row) => row.tarballExtensions[0])));
  expect(macCompressed).toEqual(usualExtensions);
});

test('every other format is offered on macOS, as an alternative', () => {
  expect([...macOthers, 'tar']).toEqual(expect.arrayContaining(FORMAT_EXTENSIONS));
  expect(builder.match(/rank: Alternate/g)).toHaveLength(2);
});

test('the Windows installer’s script has the same types', () => {
  const listed = (macro: string) =>
    read('scripts/open-with.nsh')
      .match(RegExp(`!macro ${macro} [^]*?!macroend`))![0]
      .match(/(?<=\$\{action\} )\w+/g);
  expect(listed('forTarballs')).toEqual(windows);
  expect(listed('forOtherArchives')).toEqual([...macCompressed, ...macOthers]);
});
