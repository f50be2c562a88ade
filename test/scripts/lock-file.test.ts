import { expect, test } from 'vitest';
import lock from '../../package-lock.json' with { type: 'json' };

test('the lock file pins each package by its hash, and to no particular registry', () => {
  const packages = Object.entries(lock.packages).filter(([folder]) => folder !== '');
  expect(packages.filter(([, pinned]) => 'resolved' in pinned)).toEqual([]);
  expect(packages.filter(([, pinned]) => !('integrity' in pinned || 'inBundle' in pinned))).toEqual(
    [],
  );
});
