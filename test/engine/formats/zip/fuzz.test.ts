// Mutates zip, cpio and RAR archives. FUZZ_SECONDS runs it for a time instead of a count; FUZZ_SEED varies it.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { iterableSource } from '../../../../electron/engine/base/byte-stream.js';
import { newcAsTar } from '../../../../electron/engine/formats/newc.js';
import { inputOf, storedSourceOf } from '../../../../electron/engine/read/archive-source.js';
import { inspectRar } from '../../../../electron/engine/read/bsdtar/rar-archive.js';
import { IndexedArchive } from '../../../../electron/engine/read/indexed/indexed-archive.js';
import { TarsierError } from '../../../../electron/library/index.js';
import { showHeader } from '../../../../electron/worker/session/inspect/entry.js';
import { needs, UNIX } from '../../../support/needs.js';
import { rar4, rar5 } from '../../../support/raw-rar.js';
import { readAll } from '../../../support/reading.js';
import { makeTree, scratch } from '../../../support/scratch.js';

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
const seed = Number(process.env.FUZZ_SEED ?? 3);
const OPTIONS = { timeout: (seconds + 120) * 1000 };
const RUNS =
  seconds > 0
    ? { seed, numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 }
    : { seed, numRuns: 200 };

const TELLING = [
  ...['\0', '\x01', '\x08', '\x09', 'c', '/', '\xff', '\xff\xff', '\0\0\0\0', '\xff\xff\xff\xff'],
  ...['\xff'.repeat(8), 'FFFFFFFF', 'PK\x01\x02', 'PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'],
];

const mutation = fc.record({
  kind: fc.constantFrom('overwrite', 'overwrite', 'overwrite', 'overwrite', 'insert', 'remove'),
  at: fc.noBias(fc.nat(9999)),
  bytes: fc.oneof(
    fc.constantFrom(...TELLING).map((text) => Buffer.from(text, 'latin1')),
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
  ),
});

/** Gives mutants of what the commands write to `made.zip`. */
function mutantsOf(commands: readonly string[]) {
  const work = makeTree(scratch(), { 'r/é': 'one two '.repeat(20), 'r/empty': '', 'r/l': '-> é' });
  fs.linkSync(join(work, 'r/é'), join(work, 'r/h'));
  for (const name of ['r/é', 'r/empty', 'r/l', 'r']) fs.lutimesSync(join(work, name), 1e9, 1e9);
  const parents = commands.map((command) =>
    execSync(`rm -f made.zip && (${command}) >/dev/null 2>&1 && cat made.zip`, { cwd: work }),
  );
  return mutated(parents);
}

function mutated(parents: readonly Buffer[]) {
  const mutations = fc.array(mutation, { minLength: 1, maxLength: 3 });
  return fc.tuple(fc.constantFrom(...parents), mutations).map(([parent, changes]) =>
    changes.reduce((archive, { kind, at, bytes }) => {
      const start = at % (archive.length + 1);
      const end = start + { overwrite: bytes.length, insert: 0, remove: 40 * bytes.length }[kind];
      const put = kind === 'remove' ? [] : [bytes];
      return Buffer.concat([archive.subarray(0, start), ...put, archive.subarray(end)]);
    }, parent),
  );
}

function typedErrorOnly(error: unknown) {
  if (!(error instanceof TarsierError) || ['internal', 'io'].includes(error.code)) throw error;
}

test('a mutated zip gives true content or a typed error', OPTIONS, async () => {
  needs(UNIX, 'zip', '7zz', 'bsdtar');
  const mutant = mutantsOf([
    'zip -ry made.zip r',
    'zip -ry -fz -0 made.zip r',
    'zip -ry -P pw made.zip r',
    'zip -ry - r | cat > made.zip',
    '7zz a -snl -mm=Deflate64 made.zip r',
    '7zz a -mem=AES128 -ppw made.zip r/é',
    'bsdtar --format=zip --options zip64 -cf made.zip r',
  ]);
  const path = join(scratch(), 'mutant.zip');
  await fc.assert(
    fc.asyncProperty(mutant, fc.boolean(), async (bytes, salvage) => {
      fs.writeFileSync(path, bytes);
      const { entries, error } = await readAll(path, { password: 'pw', salvage });
      if (error !== undefined) typedErrorOnly(error);
      for (const { content, size } of entries) {
        expect(content?.length ?? size).toBe(size);
        if (size === 160 && !salvage) expect(content).toBe('one two '.repeat(20));
      }

      // The window reads each entry by itself, and takes its records apart.
      const archive = new IndexedArchive(storedSourceOf(path, { password: 'pw', salvage }));
      await archive.fill({ check: true, content: 'unneeded' }).catch(typedErrorOnly);
      for (let entry = 0; entry < archive.index.entries.count; entry++) {
        await archive.read(entry, 1, 1000).catch(typedErrorOnly);
        for (const position of [0, 1, 2]) {
          const view = await showHeader(archive, entry, position, {}).catch(typedErrorOnly);
          const covered = view?.section.fields.reduce((sum, { length }) => sum + length, 0);
          expect(covered).toBe(view?.section.bytes.length);
        }
      }
      await archive.close();
    }),
    RUNS,
  );
});

test('mutated cpio becomes a sound tar or a typed error', OPTIONS, async () => {
  needs(UNIX, 'cpio');
  const mutant = mutantsOf(['find r | sort | cpio -o --reproducible -H newc > made.zip']);
  await fc.assert(
    fc.asyncProperty(mutant, async (bytes) => {
      const tar = await buffer(newcAsTar(iterableSource([bytes]))).catch(typedErrorOnly);
      if (tar !== undefined) expect((await readAll(tar)).error).toBeUndefined();
    }),
    RUNS,
  );
});

test('the walk through a mutated RAR ends, with a typed error at most', OPTIONS, async () => {
  const path = join(scratch(), 'mutant.rar');
  await fc.assert(
    fc.asyncProperty(mutated([rar4('a', 'one'), rar5('a', 'one')]), async (bytes) => {
      fs.writeFileSync(path, bytes);
      const input = inputOf(storedSourceOf(path));
      const fault = await inspectRar(input, { onDoubt: () => undefined }).finally(() =>
        input.close(),
      );
      if (fault !== undefined) typedErrorOnly(fault);
    }),
    RUNS,
  );
});
