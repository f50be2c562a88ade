import { existsSync, statSync } from 'node:fs';
import type { Form } from './input.js';
import { measure } from './measure.js';
import { MB, megabytes, seconds, verdict, type Bench, type Section } from './section.js';
import { shell } from './shell.js';
import { contender, extract, list } from './speed.js';

const PARTS = 10;
const TARGET = { ratio: 1.1, bytes: 250 * MB };

function firstPartOf(archive: string): string {
  // An even division would leave the last part as long as the first, which real sizes hardly ever do.
  const size = Math.ceil(statSync(archive).size / (PARTS - 0.5));
  if (!existsSync(`${archive}.aa`)) shell`split -b ${size} ${archive} ${archive}.`;
  return `${archive}.aa`;
}

function row(makeJob: typeof list, form: Form) {
  return async (bench: Bench) => {
    const job = makeJob(bench, form);
    const archive = bench.input.archive(form);
    const ofWhole = contender(job, 'Tarsier');
    const ofParts = { ...ofWhole, command: ofWhole.command.replace(archive, firstPartOf(archive)) };
    const [whole, split] = await measure(bench, [ofWhole, ofParts]);
    const ratio = split.seconds / whole.seconds;
    return [
      [
        job.title,
        ...[whole, split].map((it) => `${seconds(it.seconds)}, ${megabytes(it.peakBytes)}`),
        ratio.toFixed(2),
        verdict(ratio <= TARGET.ratio && split.peakBytes < TARGET.bytes),
      ],
    ];
  };
}

export const parts: Section = {
  title: 'A split archive',
  introduction: () =>
    `The archive is cut into ${PARTS} parts. The target is ${TARGET.ratio} times the whole one’s time, under ${megabytes(TARGET.bytes)}.`,
  columns: ['job', 'whole', 'in parts', 'ratio', 'result'],
  rows: {
    'parts-list-tar': row(list, 'tar'),
    'parts-list-gz': row(list, 'tar.gz'),
    'parts-extract-tar': row(extract, 'tar'),
    'parts-extract-gz': row(extract, 'tar.gz'),
  },
};
