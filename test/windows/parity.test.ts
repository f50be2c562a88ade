import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { FIXTURES } from '../parity/fixtures.js';
import { commandFront } from '../parity/fronts/command.js';
import type { Front } from '../parity/fronts/front.js';
import { DAMAGED, EVERY_VERB, SALVAGING } from '../parity/questions/index.js';
import { sampleOf } from '../parity/sample.js';
import { isSymlink } from '../parity/tree.js';
import { disagreements, type Sample } from '../parity/trial.js';
import { scratch } from '../support/scratch.js';
import { remoteFronts } from './support/remote-fronts.js';
import { tarsier } from './support/wine.js';

let remote: Awaited<ReturnType<typeof remoteFronts>>;

beforeAll(async () => {
  const home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tarsier-fronts-')));
  remote = await remoteFronts(home);
  return () => remote.stop().then(() => fs.rmSync(home, { recursive: true }));
});

/** The command starts Wine anew for each answer, so it gets one whole archive and one damaged one. */
const FOR_THE_COMMAND = [FIXTURES[0], FIXTURES.find(({ isDamaged }) => isDamaged)];
const command = commandFront('the command on Windows', tarsier);

/** Wine neither makes a symlink nor sees one, so these cannot be asked of a tree that has any. */
const NEED_SYMLINKS = ['whole', 'withoutTop', 'selected', 'compare', 'create'];

function questionsFor({ tree }: Sample) {
  const left = Object.values(tree).some(isSymlink) ? NEED_SYMLINKS : [];
  return Object.fromEntries(Object.entries(EVERY_VERB).filter(([name]) => !left.includes(name)));
}

/** A name that is not UTF-8 has another answer on Windows, which extract.test.ts gives. */
const NAMED = FIXTURES.filter(({ entries }) => !entries.join().includes('\\x')).map(
  (fixture) => [fixture.name, fixture] as const,
);

test.for(NAMED)('every front gives Linux’s answer for %s', async ([, fixture]) => {
  const sample = sampleOf(fixture);
  const folder = scratch();
  async function ask(front: Front) {
    if (!fixture.isDamaged) return disagreements(front, sample, questionsFor(sample), folder);
    return [
      ...(await disagreements(front, sample, DAMAGED, folder)),
      ...(await disagreements(front, sample, SALVAGING, folder, { salvage: true })),
    ];
  }
  const fronts = [...remote.fronts, ...(FOR_THE_COMMAND.includes(fixture) ? [command] : [])];
  const found = (await Promise.all(fronts.map(ask))).flat();
  expect(found.length, found.join('\n')).toBe(0);
});
