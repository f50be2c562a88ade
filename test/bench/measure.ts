import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from './section.js';

/** What one run left behind. */
export interface Output {
  /** Its working folder, which was empty. */
  folder: string;
  /** The file that holds its standard output. */
  stdout: string;
  stderr: string;
}

export interface Contender {
  /** A line for bash. */
  command: string;
  /** The exit statuses that are right; only 0, if not given. */
  statuses?: number[];
  /** Throws if the output is wrong. The first run is checked, outside its time. */
  check: (output: Output) => void;
}

export interface Measurement {
  seconds: number;
  peakBytes: number;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

async function runOnce(bench: Bench, contender: Contender, isChecked: boolean) {
  const run = join(bench.work, 'run');
  const [folder, stdout, stderr, usage] = ['cwd', 'stdout', 'stderr', 'usage'].map((name) =>
    join(run, name),
  );
  mkdirSync(folder, { recursive: true });
  // Real files, because GNU tar notices /dev/null and then does less.
  const files = [openSync(stdout, 'w'), openSync(stderr, 'w')];
  try {
    const args = ['-q', '-f', '%M', '-o', usage, 'bash', '-o', 'pipefail', '-c', contender.command];
    const start = performance.now();
    const child = spawn('time', args, { cwd: folder, env: bench.env, stdio: ['ignore', ...files] });
    const [status] = await once(child, 'exit');
    const seconds = (performance.now() - start) / 1000;

    const output = { folder, stdout, stderr: readFileSync(stderr, 'utf8') };
    if (!(contender.statuses ?? [0]).includes(status)) {
      throw new Error(`Status ${status} from ${contender.command}\n${output.stderr}`);
    }
    if (isChecked) contender.check(output);
    return { seconds, peakBytes: Number(readFileSync(usage, 'utf8')) * 1024 };
  } finally {
    files.forEach((fd) => closeSync(fd));
    rmSync(run, { recursive: true, force: true });
  }
}

/** Runs the contenders in turns, so that a drift in the machine's speed falls on all alike. */
export async function measure(bench: Bench, contenders: Contender[]): Promise<Measurement[]> {
  const samples = contenders.map((): Measurement[] => []);
  for (let round = 0; round < bench.runs; round++) {
    for (const [index, contender] of contenders.entries()) {
      samples[index].push(await runOnce(bench, contender, round === 0));
    }
  }
  return samples.map((runs) => ({
    seconds: median(runs.map(({ seconds }) => seconds)),
    peakBytes: Math.max(...runs.map(({ peakBytes }) => peakBytes)),
  }));
}
