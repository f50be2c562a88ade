import fs from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { PROJECT } from '../../scripts/project.mjs';

// Every package is bundled, so a user's compiler could not find one that a declaration names.
test('the published types import no package', () => {
  const reached = new Set(Object.values(manifest.exports).map(({ types }) => join(PROJECT, types)));
  const packages: string[] = [];
  for (const file of reached) {
    const imports = fs.readFileSync(file, 'utf8').matchAll(/(?:from |import\()['"](.+?)['"]/g);
    for (const [, name = ''] of imports) {
      if (name.startsWith('.')) reached.add(join(dirname(file), name.replace(/\.js$/, '.d.ts')));
      else if (!name.startsWith('node:')) packages.push(`${relative(PROJECT, file)}: ${name}`);
    }
  }
  expect(reached.size).toBeGreaterThan(Object.keys(manifest.exports).length);
  expect(packages).toEqual([]);
});
