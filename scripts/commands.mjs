import { spawnSync } from 'node:child_process';

/** @typedef {import('node:child_process').SpawnSyncOptions} RunOptions */

/**
 * Runs a program to its end, and throws if it fails. Unless `options` say otherwise it shares this
 * process's terminal; output that is piped instead comes back.
 *
 * @param {string} program
 * @param {readonly string[]} args
 * @param {RunOptions} [options]
 * @returns {string}
 */
export function run(program, args, options = {}) {
  const result = spawnSync(program, args, { stdio: 'inherit', ...options, encoding: 'utf8' });
  if (result.error !== undefined) {
    throw new Error(`Cannot run ${program}: ${result.error.message}.`, { cause: result.error });
  }
  if (result.status !== 0) {
    const ending = result.signal ?? `status ${String(result.status)}`;
    throw new Error(`“${[program, ...args].join(' ')}” ended with ${ending}.`);
  }
  return result.output[1] ?? '';
}

/**
 * @param {readonly string[]} args
 * @param {RunOptions} [options]
 * @returns {string}
 */
export function npm(args, options = {}) {
  // On Windows npm is a batch file, which only a shell can start.
  return process.platform === 'win32'
    ? run(`npm ${args.map((arg) => `"${arg}"`).join(' ')}`, [], { ...options, shell: true })
    : run('npm', args, options);
}

/** @param {string} sentence */
export function notify(sentence) {
  process.stderr.write(`${sentence}\n`);
}

/**
 * Runs the body of a script, so that a failure is one sentence and not a stack trace.
 *
 * @param {() => Promise<void> | void} body
 */
export async function script(body) {
  try {
    await body();
  } catch (error) {
    notify(error instanceof Error ? error.message : String(error));
    process.exitCode = 2;
  }
}
