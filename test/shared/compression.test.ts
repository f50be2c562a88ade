import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  ALL_COMPRESSIONS,
  ARCHIVE_EXTENSIONS,
  COMPRESSIONS,
  promisedCompression,
  TARBALL_EXTENSIONS,
  TARBALL_MIME_TYPES,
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

test('the Linux package opens exactly the types of tarball in the table', () => {
  expect(new Set(builder.match(/application\/[\w.+-]+/g))).toEqual(new Set(TARBALL_MIME_TYPES));
});

test('macOS and Windows claim a short extension of each written compression, and only tarballs', () => {
  const [mac, macAlternates, windows] = [...builder.matchAll(/ext: \[(.*)\]/g)].map(([, list]) =>
    list.split(', '),
  );
  expect(windows).toEqual(mac);
  expect(TARBALL_EXTENSIONS).toEqual(expect.arrayContaining(mac));
  expect(mac).toEqual(expect.arrayContaining(written.map((row) => row.tarballExtensions[0])));
  expect(macAlternates).toEqual(usualExtensions);
});

test.each(['offer', 'withdraw'])('the Windows installer has "%s" for each', (macro) => {
  const uses = read('scripts/open-with.nsh').matchAll(RegExp(`!insertmacro ${macro} (\\w+)`, 'g'));
  expect([...uses].map(([, extension]) => extension)).toEqual(usualExtensions);
});
