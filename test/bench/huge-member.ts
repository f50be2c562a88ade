import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BLOCK, END, header } from './generate.js';
import { measure, type Contender, type Output } from './measure.js';
import { MB, megabytes, seconds, verdict, type Bench, type Section } from './section.js';
import { line, shell, TARSIER } from './shell.js';

const MiB = 2 ** 20;
const MEMORY_TARGET = 250 * MB;

interface Huge {
  size: number;
  /** Holds the file `zeros`. */
  base: string;
  archive: string;
}

function memberSize({ scale }: Bench): number {
  return Math.ceil(10 * 1024 * scale) * MiB;
}

/** The inputs are holes, which take no space. The output does, so all this happens on disk. */
function row(title: string, makeContender: (huge: Huge) => Contender) {
  return async (bench: Bench) => {
    const base = mkdtempSync(join(tmpdir(), 'tarsier-bench-'));
    try {
      const [size, archive] = [memberSize(bench), join(base, 'huge.tar')];
      writeFileSync(archive, header({ path: 'zeros', size }));
      truncateSync(archive, BLOCK + size + END.length);
      shell`truncate --size ${size} ${join(base, 'zeros')}`;
      const [{ seconds: time, peakBytes }] = await measure({ ...bench, work: base, runs: 1 }, [
        makeContender({ size, base, archive }),
      ]);
      return [[title, seconds(time), megabytes(peakBytes), verdict(peakBytes < MEMORY_TARGET)]];
    } finally {
      rmSync(base, { recursive: true });
    }
  };
}

function listed(field: string, expected: () => unknown) {
  return ({ stdout }: Output) =>
    assert.equal(JSON.parse(readFileSync(stdout, 'utf8'))[field], expected());
}

function hashOfZeros(size: number): string {
  const [hash, zeros] = [createHash('sha256'), Buffer.alloc(MiB)];
  for (let done = 0; done < size; done += MiB) hash.update(zeros);
  return hash.digest('hex');
}

/** A tenth of the member, as xz takes a minute for that. The peak is the larger of the two ways. */
function roundTrip(extension: string) {
  const measureRow = row(`a tenth of it, into .tar.${extension} and out`, ({ base }) => {
    const out = `out.tar.${extension}`;
    return {
      command: line`${TARSIER} create ${out} -C ${base} zeros && ${TARSIER} extract ${out} -C back`,
      check: ({ folder }) => shell`cmp ${folder}/back/zeros ${base}/zeros >&2`,
    };
  });
  return (bench: Bench) => measureRow({ ...bench, scale: bench.scale / 10 });
}

export const hugeMember: Section = {
  title: 'One huge member',
  introduction: (bench) =>
    `A member of ${(memberSize(bench) / 2 ** 30).toFixed(1)} GiB, on disk, one run each. ` +
    `The target is under ${megabytes(MEMORY_TARGET)}.`,
  columns: ['job', 'time', 'memory', 'result'],
  rows: {
    'huge-list': row('list, by seeking', ({ archive, size }) => ({
      command: line`${TARSIER} list --json ${archive}`,
      check: listed('size', () => size),
    })),
    'huge-pipe': row('list, from a pipe', ({ archive, size }) => ({
      command: line`cat ${archive} | ${TARSIER} list --json -`,
      check: listed('size', () => size),
    })),
    'huge-hash': row('hash', ({ archive, size }) => ({
      command: line`${TARSIER} list --json --sha256 ${archive}`,
      check: listed('sha256', () => hashOfZeros(size)),
    })),
    'huge-pack': row('pack', ({ base }) => ({
      command: line`${TARSIER} create out.tar -C ${base} zeros`,
      check: ({ folder }) => shell`tar xOf ${folder}/out.tar zeros | cmp - ${base}/zeros >&2`,
    })),
    'huge-unpack': row('unpack', ({ archive, base }) => ({
      command: line`${TARSIER} extract ${archive} -C .`,
      check: ({ folder }) => shell`cmp ${folder}/zeros ${base}/zeros >&2`,
    })),
    'huge-gz': roundTrip('gz'),
    'huge-zst': roundTrip('zst'),
    'huge-xz': roundTrip('xz'),
    'huge-bz2': roundTrip('bz2'),
  },
};
