import { expect, test } from 'vitest';
import { dropIntentOf, dropIntentOfType } from '../../shared/drop-intent.js';

test.for([
  ['open', ['a.tar.gz', 'a.TGZ', 'a.zip', 'a.7z', 'a.rar', 'a_1.0_amd64.deb', 'a.docx.zip']],
  ['pack', ['a.docx', 'a.JAR', 'a.iso', 'a.zip.epub']],
  ['unknown', ['download', 'a.txt', 'a.tar.gz.001']],
] as const)('a name can mean %s', ([intent, names]) => {
  for (const name of names) expect(dropIntentOf({ name, isFolder: false }), name).toBe(intent);
});

test('a folder is packed, whatever it is called', () => {
  expect(dropIntentOf({ name: 'a.zip', isFolder: true })).toBe('pack');
});

test.for([
  ['open', ['application/gzip', 'application/x-gzip', 'application/x-zip-compressed']],
  ['open', ['application/x-7z-compressed', 'application/x-rar-compressed', 'application/x-tar']],
  ['pack', ['text/plain', 'application/java-archive', 'application/x-cd-image']],
  ['unknown', ['', 'application/octet-stream']],
] as const)('a media type can mean %s', ([intent, types]) => {
  for (const type of types) expect(dropIntentOfType(type), type).toBe(intent);
});
