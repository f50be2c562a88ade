// This file decodes the formats that are read through a program on the system.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import type { Writable } from 'node:stream';
import type { AnyCompression } from '../../../shared/compression.js';
import { diskError, systemCode, TarsierError } from '../base/error.js';
import { SYSTEM } from '../io/platform.js';
import type { Decoder, Program } from './codec.js';
import type { InputWindow } from './input-window.js';
import { awaitedLater } from './lanes.js';
import { MAGIC_BYTES } from './magic.js';

/** At a cut, lzop gives the text of whichever system error it saw last. */
const CUT_OFF =
  /unexpected(ly)? end|ends unexpectedly|unfinished|truncated|cannot read|premature|ioctl/i;
/** bsdtar pads what it writes to a pipe, and some programs count that as a failure. */
const TRAILING_DATA = /followed by undecodable data|ignoring trailing garbage/;
const COMPLAINT_LENGTH = 4096;

export function programDecoder({ commands, memoryNeeded }: Program): Decoder {
  return {
    async *decode(input, { memoryLimit }) {
      if (memoryNeeded !== undefined && memoryNeeded(await input.need(MAGIC_BYTES)) > memoryLimit) {
        throw input.fault('memory', input.position, memoryLimit);
      }
      const child = await startProgram(commands);
      if (child === undefined) throw missingProgram(input.format, commands[0]);
      yield* decodeThrough(child, input, input.pass(Infinity));
      // An outer layer checks its own data only at its end.
      await input.skip(Infinity);
    },
  };
}

/** Gives what the program makes of `pieces`, which come from `input`, and then ends it. */
export async function* decodeThrough(
  child: ChildProcessWithoutNullStreams,
  input: InputWindow,
  pieces: AsyncIterable<Buffer>,
): AsyncGenerator<Buffer, void> {
  const closed = once(child, 'close');
  let complaint = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    complaint = (complaint + text).slice(-COMPLAINT_LENGTH);
  });
  const feeding = awaitedLater(feed(pieces, child.stdin));
  try {
    yield* child.stdout as AsyncIterable<Buffer>;
    await closed;
    const isSound = child.exitCode === 0 || TRAILING_DATA.test(complaint);
    if (!isSound && !CUT_OFF.test(complaint)) {
      throw failure(input.format, child, complaint, input.position);
    }
    await feeding;
    if (!isSound) throw input.cutOff();
  } finally {
    child.kill('SIGKILL');
    await closed;
  }
}

export function environment(): NodeJS.ProcessEnv {
  const env = { ...process.env, LC_ALL: 'C' };
  if (SYSTEM.programFolders.length === 0) return env;
  return { ...env, PATH: [process.env.PATH ?? '/usr/bin', ...SYSTEM.programFolders].join(':') };
}

/** Starts the first of the commands that is installed, if any is. */
export async function startProgram(
  commands: readonly string[],
): Promise<ChildProcessWithoutNullStreams | undefined> {
  for (const [program = '', ...options] of commands.map((command) => command.split(' '))) {
    try {
      const child = spawn(program, options, {
        // Windows looks for a program in this folder first, so it must not be one of downloads.
        cwd: dirname(process.execPath),
        env: environment(),
        windowsHide: true,
      });
      await once(child, 'spawn');
      return child;
    } catch (error) {
      if (systemCode(error) !== 'ENOENT') throw diskError(error, `run “${program}”`);
    }
  }
  return undefined;
}

function missingProgram(format: AnyCompression, command: string): TarsierError {
  const program = command.replace(/ .*/, '');
  const message = `Reading ${format} data needs the “${program}” program; install it and try again.`;
  return new TarsierError('unsupported', message, { offset: 0 });
}

/**
 * Writes the pieces to a program. It stops early if the program stops reading, whose exit status
 * then says why.
 */
async function feed(pieces: AsyncIterable<Buffer>, stdin: Writable): Promise<void> {
  stdin.on('error', () => stdin.destroy());
  try {
    for await (const bytes of pieces) {
      const error = await new Promise((resolve) => stdin.write(bytes, resolve));
      if (error instanceof Error) return;
    }
  } finally {
    stdin.end();
  }
}

/**
 * Words a program's failure. `offset` is how much it had been given, since it does not say where
 * the fault lies.
 */
function failure(
  format: AnyCompression,
  { spawnfile, exitCode, signalCode }: ChildProcessWithoutNullStreams,
  complaint: string,
  offset: number,
): TarsierError {
  if (signalCode !== null) {
    const message = `The “${spawnfile}” program was stopped by ${signalCode} while reading ${format} data.`;
    return new TarsierError('io', message, { offset });
  }
  const lastLine =
    complaint
      .trim()
      .split(/[\r\n]/)
      .at(-1) ?? '';
  const words = lastLine
    .replace(/[^ -~]+/g, ' ')
    .trim()
    .slice(0, 200);
  const reason = words === '' ? `ended with status ${String(exitCode)}` : `says “${words}”`;
  const message = `The ${format} data is corrupt: the ${spawnfile} program ${reason}.`;
  return new TarsierError('bad-compression', message, { offset });
}
