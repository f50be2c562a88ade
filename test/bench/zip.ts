import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench, Section } from './section.js';
import { line, shell, TARSIER } from './shell.js';
import { type Job, outputLines, row } from './speed.js';

const TOOLS = ['Tarsier', 'bsdtar', 'zip'] as const;

function list({ input }: Bench): Job {
  const archive = input.zip();
  const names = shell`unzip -Z1 ${archive}`.split('\n').slice(0, -1);
  return {
    title: 'list .zip',
    commands: { Tarsier: line`${TARSIER} list ${archive}`, bsdtar: line`bsdtar tf ${archive}` },
    check: (output) => assert.deepEqual(outputLines(output).sort(), names.toSorted()),
  };
}

function extract({ input }: Bench): Job {
  const archive = input.zip();
  return {
    title: 'extract .zip',
    commands: {
      Tarsier: line`${TARSIER} extract ${archive} -C .`,
      bsdtar: line`bsdtar xf ${archive} --no-same-owner`,
    },
    check: ({ folder }) => shell`diff -rq --no-dereference ${input.tree()} ${folder} >&2`,
  };
}

function create({ input }: Bench): Job {
  const tree = input.tree();
  const roots = readdirSync(tree);
  const sizes: Job['sizes'] = new Map();
  return {
    title: 'create .zip, at level 6',
    commands: {
      Tarsier: line`${TARSIER} create out.zip --level 6 -C ${tree} ${roots}`,
      zip: line`out=$PWD/out.zip && cd ${tree} && zip -qry -6 "$out" ${roots}`,
    },
    check({ folder }, tool) {
      sizes.set(tool, statSync(join(folder, 'out.zip')).size);
      shell`cd ${folder} && unzip -q out.zip -d back && diff -rq --no-dereference ${tree} back >&2`;
    },
    sizes,
  };
}

export const zip: Section = {
  title: 'Zip',
  introduction: () => 'The zip that is read is what Info-ZIP’s `zip` makes of the same files.',
  columns: ['job', ...TOOLS, 'ratio', 'target', 'result'],
  rows: {
    'list-zip': row(list, 'bsdtar', 1, TOOLS),
    'extract-zip': row(extract, 'bsdtar', 0.8, TOOLS),
    'create-zip': row(create, 'zip', 0.7, TOOLS),
  },
};
