import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Pace } from '../../../../electron/engine/base/job.js';
import { TarReader } from '../../../../electron/engine/formats/tar/reader.js';
import { changedRecords, withRecords } from '../../../../electron/engine/model/global-records.js';
import { entry, file, pax, tar } from '../../../support/raw-tar.js';

function sourceOf(bytes: Buffer) {
  const chunks = [bytes];
  return { read: async () => chunks.pop(), close: async () => undefined };
}

test('every version of the records behaves as a copied map would', () => {
  const record = fc.tuple(fc.nat(300).map(String), fc.nat(2).map(String));
  const changes = fc.array(fc.array(record, { maxLength: 20 }), { minLength: 40, maxLength: 60 });
  const property = fc.property(changes, fc.nat(), (steps, pick) => {
    const shared = [new Map()];
    const copied = [new Map()];
    for (const step of steps) {
      shared.push(withRecords(shared.at(-1), new Map(step)));
      copied.push(new Map([...copied.at(-1), ...step]));
    }
    const other = pick % shared.length;
    for (const [at, records] of shared.entries()) {
      expect([records.size, ...records]).toEqual([copied[at].size, ...copied[at]]);
      const changed = [...copied[at]].filter(([key, value]) => copied[other].get(key) !== value);
      expect(changedRecords(shared[other], records).sort()).toEqual(changed.sort());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test('ten times the global keywords do not make each header copy ten times as many', async () => {
  const copiesPerHeader = async (keywords: number) => {
    const steps = Array.from({ length: keywords }, (_, n) => [pax({ [n]: 1 }, 'g'), file('f')]);
    const reader = new TarReader(sourceOf(tar(...steps.flat())));
    const { set } = Map.prototype;
    let copies = 0;
    const counting = function (this: unknown, ...record) {
      copies++;
      return set.apply(this, record);
    };
    vi.stubGlobal(
      'Map',
      class extends Map {
        static {
          this.prototype.set = counting;
        }
      },
    );
    let last;
    for (let header; (header = await reader.next());) last = header;
    vi.unstubAllGlobals();
    expect(last.globalPax.size).toBe(keywords);
    return copies / keywords;
  };
  expect(await copiesPerHeader(4000)).toBeLessThan(2.5 * (await copiesPerHeader(400)));
});

test.each([
  ['records', entry({ name: 'x', type: 'x' }, '6 a=b\n'.repeat(50_000))],
  ['global records', entry({ name: 'g', type: 'g' }, '6 a=b\n'.repeat(50_000))],
  ['a sparse map', pax({ 'GNU.sparse.size': 0, 'GNU.sparse.map': '0,0,'.repeat(50_000) })],
])('a cancel is heeded in the middle of a pax header with %s', async (_what, header) => {
  let looks = 0;
  const signal = {
    get aborted() {
      return ++looks > 100;
    },
  };
  const reader = new TarReader(sourceOf(tar(header, file('f'))), { pace: new Pace({ signal }) });
  await expect(reader.next()).rejects.toMatchObject({ code: 'cancelled' });
});
