import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeTree, scratch } from '../support/scratch.js';

const PROJECT = join(import.meta.dirname, '../..');

test('each example in the manual prints what it says, on the built package', () => {
  const page = fs.readFileSync(join(PROJECT, 'docs/library.md'), 'utf8');
  const examples = [...page.matchAll(/^```js\n([^]*?)^```$/gm)].map(([, code]) => code!);
  expect(examples.length).toBeGreaterThanOrEqual(4);

  const cwd = makeTree(scratch(), {
    'site/index.html': 'Hello',
    'site/run.sh': 'ok',
    'node_modules/tarsier': `-> ${PROJECT}`,
  });
  for (const code of examples) {
    fs.writeFileSync(join(cwd, 'example.mjs'), code);
    const printed = execFileSync(process.execPath, ['example.mjs'], {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, FORCE_COLOR: '0' },
    });
    expect(printed).toBe([...code.matchAll(/\/\/ → (.*\n)/g)].map(([, line]) => line).join(''));
  }
});
