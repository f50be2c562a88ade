import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { needs, UNIX } from '../support/needs.js';
import { makeTree, scratch } from '../support/scratch.js';
import { released, SITE } from './samples.js';

const PROJECT = join(import.meta.dirname, '../..');

test('a program written for the release compiles, and gives the same results', () => {
  needs(UNIX);
  expect(fs.existsSync(join(PROJECT, 'dist/types')), 'Run “npm run build” first.').toBe(true);
  const cwd = makeTree(scratch(), {
    ...SITE,
    'package.json': '{ "type": "module" }',
    'node_modules/tarsier': `-> ${PROJECT}`,
    'node_modules/@types/node': `-> ${PROJECT}/node_modules/@types/node`,
  });
  fs.cpSync(join(import.meta.dirname, 'program'), cwd, { recursive: true });
  const env = { ...process.env, SOURCE_DATE_EPOCH: undefined };
  for (const script of [join(PROJECT, 'node_modules/typescript/bin/tsc'), 'built/main.js']) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [script], { cwd, env });
    expect(status, `${stdout}${stderr}`).toBe(0);
  }
  // A later release may add fields.
  const results = JSON.parse(fs.readFileSync(join(cwd, 'results.json'), 'utf8'));
  expect(results).toMatchObject(JSON.parse(released('program-results.json')));
});
