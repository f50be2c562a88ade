import { spawn, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { privateFolders } from './private-folders.js';
import { scratch } from './scratch.js';

const PROJECT = join(import.meta.dirname, '../..');
export const CLI = join(PROJECT, 'dist/cli.js');

function runNode(args: string[], options: SpawnSyncOptions) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    maxBuffer: 2 ** 28,
    ...options,
  });
  const out = stdout.toString();
  return {
    status,
    bytes: stdout as Buffer,
    out,
    err: stderr.toString(),
    lines: out.split('\n').slice(0, -1),
  };
}

/** Runs the built command to its end. */
export const tarsier = (args: string[], options: SpawnSyncOptions = {}) =>
  runNode([CLI, ...args], options);

export const startTarsier = (args: string[]) => spawn(process.execPath, [CLI, ...args]);

/** The command, with permissions in force: root gives up its privileges, and runs a copy that it can still read. The copy has only the named `packages`. */
export function unprivileged(packages: string[] = []) {
  const work = scratch();
  const program = scratch();
  const NOBODY = 65534;
  const isRoot = process.getuid?.() === 0;
  for (const name of ['dist', 'package.json', ...packages.map((name) => `node_modules/${name}`)])
    fs.cpSync(join(PROJECT, name), join(program, name), { recursive: true });
  fs.chmodSync(program, 0o755);
  if (isRoot) fs.chownSync(work, NOBODY, NOBODY);
  const drop = `data:text/javascript,process.setgroups([]);process.setgid(${NOBODY});process.setuid(${NOBODY})`;
  const start = [...(isRoot ? ['--import', drop] : []), join(program, 'dist/cli.js')];
  const env = { ...process.env, ...privateFolders(join(work, 'home')) };
  return {
    work,
    tarsier: (args: string[], input?: Buffer) =>
      runNode([...start, ...args], { cwd: work, env, input }),
  };
}
