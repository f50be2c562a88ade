// A Debian root file system, packed and restored with every attribute.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { hasProgram } from '../../scripts/system-packages.mjs';
import { describeTree, GNU_EXACTLY } from '../support/attributes.js';
import type { Bench, Section } from './section.js';
import { line, shell, TARSIER } from './shell.js';
import { type Job, row, speed } from './speed.js';

const TARGET = 1.2;

const PACK = {
  Tarsier: (archive: string, tree: string) =>
    line`${TARSIER} create ${archive} -C ${tree} . --preserve --xattrs --sparse`,
  'GNU tar': (archive: string, tree: string) => line`tar cf ${archive} ${GNU_EXACTLY} -C ${tree} .`,
};

/** Each fills the current folder. A system has links that lead outside its folder, as to `/proc`. */
const RESTORE = {
  Tarsier: (archive: string) =>
    line`${TARSIER} extract ${archive} -C . --preserve --unsafe contain`,
  'GNU tar': (archive: string) => line`tar xpf ${archive} ${GNU_EXACTLY}`,
};

/** A fresh system has no capability, ACL or hole, so it is given one of each. */
function systemTree({ work, system }: Bench): string {
  const tree = join(work, 'system');
  if (existsSync(tree)) return tree;
  if (system === undefined) shell`debootstrap --variant=minbase bookworm ${tree} >&2`;
  else shell`cp -a ${system} ${tree}`;
  shell`cd ${tree} && setcap cap_net_raw+ep usr/bin/env && setfacl -m g:adm:rx,d:g:adm:rx var/log &&
    echo start > srv/disk.img && truncate -s 200M srv/disk.img && echo end >> srv/disk.img`;
  return tree;
}

function assertSame(restored: string, tree: string): void {
  assert.deepEqual(describeTree(restored).split('\n'), describeTree(tree).split('\n'));
}

function create(bench: Bench): Job {
  const tree = systemTree(bench);
  return {
    title: 'create, with attributes and holes',
    commands: {
      Tarsier: PACK.Tarsier('out.tar', tree),
      'GNU tar': PACK['GNU tar']('out.tar', tree),
    },
    check({ folder }) {
      for (const restore of Object.values(RESTORE)) {
        const restored = mkdtempSync(join(folder, 'back-'));
        shell`cd ${restored} && bash -c ${restore('../out.tar')}`;
        assertSame(restored, tree);
      }
    },
  };
}

function extract(bench: Bench): Job {
  const [tree, archive] = [systemTree(bench), join(bench.work, 'system.tar')];
  shell`bash -c ${PACK['GNU tar'](archive, tree)}`;
  return {
    title: 'extract, with everything restored',
    commands: { Tarsier: RESTORE.Tarsier(archive), 'GNU tar': RESTORE['GNU tar'](archive) },
    check: ({ folder }) => assertSame(folder, tree),
  };
}

function asRoot(makeJob: (bench: Bench) => Job) {
  return async (bench: Bench) => {
    const canRun =
      process.getuid?.() === 0 && (bench.system !== undefined || hasProgram('debootstrap'));
    if (canRun) return row(makeJob, 'GNU tar', TARGET)(bench);
    return [[makeJob.name, 'not run: it needs root, and debootstrap or `--system`']];
  };
}

export const backup: Section = {
  title: 'A root file system',
  introduction: () =>
    'Each tool’s archive is restored by both, and must equal the original in every attribute.',
  columns: speed.columns,
  rows: { 'backup-create': asRoot(create), 'backup-extract': asRoot(extract) },
};
