import { openSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { ReadStream } from 'node:tty';
import { cancellation, systemCode } from '../engine/base/index.js';
import { SYSTEM } from '../engine/io/index.js';

/** Standard input may hold the archive, so the terminal is opened anew where it has a name. */
function openTerminal(): NodeJS.ReadStream | undefined {
  if (process.stdin.isTTY) return process.stdin;
  try {
    return new ReadStream(openSync(SYSTEM.terminal, 'r+'));
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return undefined;
  }
}

/**
 * Reads a line without showing it. It gives undefined for an empty one, or where nobody can type.
 */
export async function askPassword(
  question: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  const input = openTerminal();
  if (input === undefined) return undefined;
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input, output: nowhere, terminal: true, historySize: 0, signal });
  process.stderr.write(question);
  try {
    return await new Promise((resolve, reject) => {
      lines.once('line', (line) => resolve(line === '' ? undefined : line));
      lines.once('SIGINT', () => reject(cancellation()));
      lines.once('close', () => (signal.aborted ? reject(cancellation()) : resolve(undefined)));
    });
  } finally {
    lines.close();
    if (input !== process.stdin) input.destroy();
    process.stderr.write('\n');
  }
}
