import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateSource } from './generate.js';
import { measure, type Output } from './measure.js';
import { MB, megabytes, seconds, verdict, type Bench, type Section } from './section.js';
import { line, shell, TARSIER } from './shell.js';

const LAYERS = 10;
/** So many generated files come to about 100 MB. */
const FILES_PER_LAYER = 7300;
const MEMORY_TARGET = 250 * MB;

/** Lays out an image as `docker save` does, and gives the size of its layers before compression. */
function generateImage(folder: string, layers: string[], files: number): number {
  let bytes = 0;
  for (const [number, layer] of layers.entries()) {
    const plain = join(folder, layer.replace(/\.gz$/, ''));
    generateSource(plain, files, `layer-${number}`);
    bytes += statSync(plain).size;
    shell`tar xf ${plain} --no-same-owner -C ${folder}/expected && pigz ${plain}`;
  }
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify([{ Config: '', Layers: layers }]));
  shell`cd ${folder} && tar cf image.tar ${layers} manifest.json`;
  return bytes;
}

async function extractImage(bench: Bench): Promise<string[][]> {
  const base = join(bench.work, 'image');
  mkdirSync(join(base, 'expected'), { recursive: true });
  const layers = Array.from({ length: LAYERS }, (_, number) => `${number}.tar.gz`);
  const bytes = generateImage(base, layers, Math.ceil(FILES_PER_LAYER * bench.scale));
  const check = ({ folder }: Output) => shell`diff -rq ${base}/expected ${folder} >&2`;
  const inTurn = layers.map((layer) => line`tar xzf ${join(base, layer)} --no-same-owner`);
  const [ours, theirs] = await measure(bench, [
    { command: line`${TARSIER} extract ${base}/image.tar --image -C .`, check },
    { command: inTurn.join(' && '), check },
  ]);
  rmSync(base, { recursive: true });
  return [
    [
      `extract ${megabytes(bytes)} in ${LAYERS} gzip layers`,
      `${seconds(ours.seconds)}, ${megabytes(ours.peakBytes)}`,
      seconds(theirs.seconds),
      (ours.seconds / theirs.seconds).toFixed(2),
      verdict(ours.seconds <= theirs.seconds && ours.peakBytes < MEMORY_TARGET),
    ],
  ];
}

export const containerImage: Section = {
  title: 'A container image',
  introduction: () =>
    `The target is no slower than \`tar xzf\` of each layer in turn, and under ${megabytes(MEMORY_TARGET)}.`,
  columns: ['job', 'Tarsier', 'GNU tar', 'ratio', 'result'],
  rows: { 'image-extract': extractImage },
};
