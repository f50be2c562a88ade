// Mutates packages, saved images and incremental backups. FUZZ_SECONDS and FUZZ_SEED work as for tar.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open } from '../../../../electron/library/random-access.js';
import { archiveOf } from '../../../parity/entries.js';
import { debianPackage, dockerImage, ociImage } from '../../../support/layered.js';
import { entry, file, folder, GNU, pax, tar } from '../../../support/raw-tar.js';
import { readAll } from '../../../support/reading.js';
import { scratch } from '../../../support/scratch.js';
import { written } from './support.js';

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
const seed = Number(process.env.FUZZ_SEED ?? 5);

const BASE = archiveOf(['d/a/f: one', 'd/b/g: two', 'd/h => d/a/f', 'l -> d']);
const TOP = archiveOf(['d/.wh.a: ', 'l/b/.wh..wh..opq: ', 'l/b/n: three']);
const IMAGE = { tag: 'a:1', layers: [BASE, TOP], commands: ['ADD', 'RUN'] };

const nth = <Item>(items: Item[], number: number) => items[number % items.length];

/** Overwrites bytes that are not padding, and may cut off the end. */
const overwritten = (original: Buffer, length = original.length) => {
  const places = [...original.keys()].filter((at) => at < length && original[at] !== 0);
  const change = fc.tuple(fc.nat(), fc.constantFrom(...' 09-`\n\0/.\xff'));
  return fc
    .tuple(fc.array(change, { maxLength: 3 }), fc.option(fc.nat(original.length), { freq: 2 }))
    .map(([changes, end]) => {
      const bytes = Buffer.from(original);
      for (const [place, text] of changes) bytes.write(text, nth(places, place), 'latin1');
      return bytes.subarray(0, end ?? undefined);
    });
};

/** Puts another value in place of one in a manifest, where mutated bytes would only break the JSON. */
async function withOtherValue(image: Buffer) {
  const { entries } = await readAll(image);
  const documents = entries.filter(({ content }) => /^[[{]/.test(content));
  const VALUE = /(?<=[:[,])(?:"[^"]*"(?!:)|\d+|\[[^[\]]*\]|\{[^{}]*\})/g;
  const own = documents.flatMap(({ content }) => content.match(VALUE) ?? []);
  const others = fc.constantFrom(
    'null',
    '[]',
    '{}',
    '-1',
    '""',
    '"../x"',
    '"__proto__"',
    '"blobs"',
    ...own,
  );
  return fc.tuple(fc.nat(), fc.nat(), others).map(([which, place, other]) => {
    const chosen = nth(documents, which);
    const { index, 0: old } = nth([...chosen.content.matchAll(VALUE)], place);
    const changed =
      chosen.content.slice(0, index) + other + chosen.content.slice(index + old.length);
    return tar(...entries.map((it) => file(it.path, it === chosen ? changed : it.content)));
  });
}

const name = fc.constantFrom(
  'a',
  'b',
  'h',
  'd',
  'd/a',
  'd/b',
  'd/a/f',
  'd/a/x',
  'l/a',
  '',
  '.',
  '..',
  '/',
);
const record = fc.oneof(
  fc.tuple(fc.constantFrom(...'YNDRTX?'), name).map(([letter, path]) => `${letter}${path}\0`),
  fc.tuple(name, name).map(([from, to]) => `R${from}\0T${to}\0`),
);
const listedFolder = fc
  .tuple(
    name,
    fc.array(record, { maxLength: 5 }),
    fc.constantFrom('\0', '\0', '\0', 'Y'),
    fc.boolean(),
  )
  .map(([path, records, end, isPax]) => {
    const list = records.join('') + end;
    if (isPax) return Buffer.concat([pax({ 'GNU.dumpdir': list }), folder(path)]);
    return entry({ name: `${path}/`, type: 'D', magic: GNU }, list);
  });

const PACKAGE = debianPackage({ 'control.tar': tar(), 'data.tar': BASE });
const IMAGES = [
  ociImage(IMAGE),
  ociImage(IMAGE, { ...IMAGE, architecture: 'arm' }),
  dockerImage(IMAGE),
];
IMAGES.push(dockerImage(IMAGE, { hasManifest: false }));

const MUTANTS = {
  package: fc.oneof(overwritten(PACKAGE, 1300), overwritten(PACKAGE)).map((it) => [it]),
  image: fc
    .oneof(overwritten(IMAGES[0]), ...(await Promise.all([...IMAGES].map(withOtherValue))))
    .map((it) => [it]),
  backup: fc.array(listedFolder, { minLength: 1, maxLength: 3 }).map((it) => [BASE, tar(...it)]),
};

test.for(Object.entries(MUTANTS))(
  'a mutated %s gives entries or a typed error',
  { timeout: (seconds + 120) * 1000 },
  async ([kind, mutant]) => {
    const place = scratch();
    const outcomes = new Set<boolean>();
    await fc.assert(
      fc.asyncProperty(mutant, async (archives) => {
        const [first, ...others] = written(archives, place);
        const options = { with: others, ...(kind === 'image' && { image: true, tag: 'amd64' }) };
        const { entries, error } = await readAll(first, options);
        const salvaged = await readAll(first, { ...options, salvage: true });
        for (const failure of [error, salvaged.error])
          expect(['internal', 'io']).not.toContain(failure?.code);
        outcomes.add(error === undefined);
        if (error !== undefined) return;

        // Random access must find what the pass from the start gave.
        const opened = await open(first, options);
        const files = entries.filter(({ type, path }) => type === 'file' && /^[\w/]+$/.test(path));
        for (const { path, content } of new Map(files.map((it) => [it.path, it])).values())
          expect((await opened.read(path)).toString('latin1')).toBe(content);
        await opened.close();
      }),
      seconds > 0
        ? { seed, numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 }
        : { seed, numRuns: 200 },
    );
    expect(outcomes.size, 'some are read, and some refused').toBe(2);
  },
);
