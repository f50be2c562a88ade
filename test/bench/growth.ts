import assert from 'node:assert/strict';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { growthSamples, type Sample, type Shape, SHAPES } from './growth-samples.js';
import { measure, type Contender } from './measure.js';
import { megabytes, seconds, verdict, type Bench, type Section } from './section.js';
import { line, shell, TARSIER } from './shell.js';
import { outputLines } from './speed.js';

export const GROWTH_TARGET = 12;

function row(job: string, makeContender: (sample: Sample, scratch: string) => Contender) {
  return async (bench: Bench) => {
    const lines = [];
    for (const shape of Object.keys(SHAPES) as Shape[]) {
      const scratch = join(bench.work, 'growth');
      const contenders = growthSamples(bench, shape).map((sample) =>
        makeContender(sample, join(scratch, String(sample.entries))),
      );
      const [small, large] = await measure(bench, contenders).finally(() =>
        rmSync(scratch, { recursive: true, force: true }),
      );
      const ratio = large.seconds / small.seconds;
      lines.push([
        `${job}, ${shape}`,
        ...[small, large].map((it) => `${seconds(it.seconds)}, ${megabytes(it.peakBytes)}`),
        ratio.toFixed(1),
        verdict(ratio <= GROWTH_TARGET),
      ]);
    }
    return lines;
  };
}

export const growth: Section = {
  title: 'Growth',
  introduction: ({ scale }) =>
    `From ${(1e5 * scale).toLocaleString('en')} entries to ten times as many, time should grow at most ${GROWTH_TARGET} times.`,
  columns: ['job', 'fewer', 'more', 'growth', 'result'],
  rows: {
    'growth-list': row('list', ({ archive, entries }) => ({
      command: line`${TARSIER} list ${archive}`,
      check: (output) => assert.equal(outputLines(output).length, entries),
    })),
    'growth-check': row('check', ({ archive }) => ({
      command: line`${TARSIER} check --json ${archive}`,
      check: (output) => assert.deepEqual(outputLines(output), []),
    })),
    'growth-extract': row('extract', ({ archive, entries }) => ({
      command: line`${TARSIER} extract ${archive} -C .`,
      check: ({ folder }) => assert.equal(Number(shell`find ${folder}/root | wc -l`), entries),
    })),
    'growth-create': row('create', ({ archive, entries }, tree) => {
      mkdirSync(tree, { recursive: true });
      shell`tar xf ${archive} -C ${tree}`;
      return {
        command: line`${TARSIER} create out.tar -C ${tree} root`,
        check: ({ folder }) =>
          assert.equal(Number(shell`tar tf ${folder}/out.tar | wc -l`), entries),
      };
    }),
  },
};
