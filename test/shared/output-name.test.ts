import { expect, test } from 'vitest';
import { formatOfName, isOneName, withWholeExtension } from '../../shared/output-name.js';

test.each([
  ['backup', '.tar.gz', 'backup.tar.gz'],
  ['backup.', '.tar.gz', 'backup.tar.gz'],
  ['backup-1.2', '.tar.zst', 'backup-1.2.tar.zst'],
  ['backup.rar', '.tar', 'backup.rar.tar'],
  ['backup.zip', '.tar', 'backup.zip'],
  ['backup', '.zip', 'backup.zip'],
  ['backup.zip.gz', '.tar.gz', 'backup.zip'],
  ['backup.tar.xz.zip', '.zip', 'backup.tar.xz'],
  ['figure.z', '.tar.gz', 'figure.z.tar.gz'],
  // These are what GTK gives when the selected part of the offered name is typed over.
  ['backup.gz', '.tar.gz', 'backup.tar.gz'],
  ['backup.tar.gz.gz', '.tar.gz', 'backup.tar.gz'],
  ['backup.tar.xz.gz', '.tar.gz', 'backup.tar.xz'],
  ['backup.tgz.zst', '.tar.zst', 'backup.tgz'],
  ['backup.tar.tar', '.tar', 'backup.tar'],
  ['backup.tar.gz.tar', '.tar', 'backup.tar.gz'],
  ['report.txt.txt', '.txt', 'report.txt'],
  // A typed extension wins.
  ['backup.xz', '.tar.gz', 'backup.tar.xz'],
  ['backup.tar', '.tar.gz', 'backup.tar'],
  ['backup.tgz', '.tar.gz', 'backup.tgz'],
  ['BACKUP.TAR.GZ', '.tar.xz', 'BACKUP.TAR.GZ'],
  ['report', '.json', 'report.json'],
  ['report.txt', '.json', 'report.txt.json'],
  ['a.tar.gz', '.txt', 'a.tar.gz.txt'],
  ['a.tar.gz.txt', '.txt', 'a.tar.gz.txt'],
])('%s, offered with %s, becomes %s and then stays so', (typed, extension, whole) => {
  expect(withWholeExtension(typed, extension)).toBe(whole);
  expect(withWholeExtension(whole, extension)).toBe(whole);
});

test('a name asks only for a format that can be written', () => {
  const names = ['a.tar', 'a.tzst', 'a.bz2', 'a.tar.lz4', 'a'];
  expect(names.map(formatOfName)).toEqual(['none', 'zstd', 'bzip2', undefined, undefined]);
});

test('a path is not a name', () => {
  expect(['', '.', '..', 'a/b', 'a\\b', '.a', 'a b'].filter(isOneName)).toEqual(['.a', 'a b']);
});
