import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { check, securityCheck } from '../../../../electron/library/checks.js';
import { extract, read, TarsierError } from '../../../../electron/library/index.js';
import { ociImage } from '../../../support/layered.js';
import { entry, pax, tar } from '../../../support/raw-tar.js';
import { makeTree, scratch, treeOf } from '../../../support/scratch.js';

afterEach(() => vi.restoreAllMocks());

const SECRET = 'what lies outside';
const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
const MODES = (['stop', 'skip', 'contain'] as const).flatMap((unsafe) =>
  (['keep', 'copy'] as const).map((links) => ({ unsafe, links })),
);

const KINDS = ['archive', 'stack', 'image'] as const;
const CASES = KINDS.flatMap((kind) => MODES.map((mode) => ({ kind, ...mode })));

/** Gives what to read, and how. A stack or an image is written into `folder`. */
function laidOut(kind: (typeof KINDS)[number], layers: Buffer[][], folder: string) {
  if (kind === 'archive') return { archive: tar(...layers.flat()), reading: {} };
  const tars = layers.map((entries) => tar(...entries));
  const files = kind === 'stack' ? tars : [ociImage({ tag: 'a', layers: tars })];
  const [archive, ...others] = files.map((bytes, place) => {
    const path = join(folder, 'abc'[place]);
    fs.writeFileSync(path, bytes);
    return path;
  });
  return { archive, reading: { with: others, image: kind === 'image' } };
}

function archives(outside: string) {
  const plain = fc.constantFrom('a', 'a', 'a', 'b', 'b', 'c', 'A', 'a (2)', 'secret', 'out');
  const markers = ['.wh.a', '.wh.secret', '.wh...', '.wh..wh..opq'];
  const awkward = fc.constantFrom('.', '', '..', '\xff\n', 'n'.repeat(260));
  const join = (names: fc.Arbitrary<string>) =>
    fc.array(names, { minLength: 1, maxLength: 3 }).map((list) => list.join('/'));
  const outward = fc.constantFrom(outside, `${outside}/secret`, '../secret', '../../secret');
  const rarely = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>, weight: number) =>
    fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });
  const one = fc.record({
    type: fc.constantFrom(...'00552221'),
    path: rarely(join(rarely(plain, awkward, 12)), outward, 25),
    linkpath: rarely(join(rarely(plain, fc.constantFrom('.', '..'), 1)), outward, 8),
    mode: fc.constantFrom(0o755, 0o644, 0o500, 0o7777),
    layer: fc.nat(2),
    marker: rarely(fc.constant(''), fc.constantFrom(...markers), 6),
  });
  return fc.array(one, { minLength: 1, maxLength: 7 });
}

/** Every path that the engine hands to the system must really lie in `inside`. */
function watchDisk(inside: string, inputs: string, isWatching: () => boolean) {
  const strays: string[] = [];
  const real = (path: string) => (fs.existsSync(path) ? fs.realpathSync.native(path) : path);
  const CALLS = {
    follows: ['openSync', 'chmodSync', 'utimesSync', 'copyFileSync', 'readdirSync'],
    stays: [
      'mkdirSync',
      'linkSync',
      'symlinkSync',
      'unlinkSync',
      'rmdirSync',
      'renameSync',
      'lutimesSync',
    ],
  } as const;
  for (const [kind, names] of Object.entries(CALLS)) {
    for (const name of names) {
      const original = fs[name] as (...args: unknown[]) => never;
      vi.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
        const paths =
          name === 'symlinkSync' ? [args[1]] : args.slice(0, /link|copy|rename/.test(name) ? 2 : 1);
        for (const path of isWatching() ? paths.map(String) : []) {
          if (name === 'openSync' && path.startsWith(`${inputs}/`)) continue;
          const reached =
            kind === 'follows' || path === inside ? real(path) : real(join(path, '..'));
          if (!`${reached}/`.startsWith(`${inside}/`)) strays.push(`${name} ${path}`);
        }
        return original(...args);
      });
    }
  }
  return strays;
}

test.each(CASES)('nothing outside is made, changed or read: %o', async ({ kind, ...options }) => {
  const runs = kind === 'archive' ? RUNS : Math.ceil(RUNS / 5);
  const inputs = scratch();
  const outside = makeTree(scratch(), { secret: SECRET, 'mid/secret': SECRET });
  const out = join(outside, 'mid/out');
  const around = () =>
    ['secret', 'mid/secret', '.'].map((path) => fs.statSync(join(outside, path)).ctimeMs);
  const before = around();
  let isWatching = false;
  let safeOnes = 0;
  const strays = watchDisk(out, inputs, () => isWatching);

  await fc.assert(
    fc.asyncProperty(archives(outside), async (specs) => {
      const layers: Buffer[][] = [[], [], []];
      for (const { type, mode, layer, marker, path, linkpath } of specs) {
        const isMarker = marker !== '' && kind !== 'archive';
        layers[layer].push(
          pax({ path: isMarker ? path.replace(/[^/]*$/, marker) : path, linkpath }),
          entry({ type, mode }, type === '0' && !isMarker ? 'inner' : ''),
        );
      }
      const { archive, reading } = laidOut(kind, layers, inputs);
      const isSafe = (await check(read(archive, reading), [securityCheck()])).every(
        ({ severity }) => severity !== 'error',
      );
      safeOnes += Number(isSafe);
      fs.mkdirSync(out);
      isWatching = true;
      const error = await extract(archive, out, { ...options, ...reading }).then(
        () => undefined,
        (thrown) => thrown,
      );
      isWatching = false;
      const tree = treeOf(out);
      const ledOutside = Object.keys(tree)
        .map((path) => Buffer.from(join(out, path), 'latin1'))
        .filter(
          (path) =>
            fs.existsSync(path) && !`${fs.realpathSync.native(path)}/`.startsWith(`${out}/`),
        );
      for (const [path, what] of Object.entries(tree)) {
        if (what === '/') fs.chmodSync(Buffer.from(join(out, path), 'latin1'), 0o700);
      }
      fs.rmSync(out, { recursive: true });

      expect(strays).toEqual([]);
      expect(Object.values(tree)).not.toContain(SECRET);
      expect(treeOf(outside)).toEqual({ secret: SECRET, mid: '/', 'mid/secret': SECRET });
      expect(around()).toEqual(before);
      if (options.unsafe !== 'contain') expect(ledOutside).toEqual([]);
      if (isSafe || options.unsafe !== 'stop') expect(error).toBeUndefined();
      else expect(error).toEqual(expect.any(TarsierError));
    }),
    { seed: Number(process.env.FUZZ_SEED ?? 4), numRuns: runs },
  );
  expect(safeOnes).toBeGreaterThan(runs / 10);
});
