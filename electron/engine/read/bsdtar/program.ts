// Runs the system's bsdtar on an archive, and words its failures.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { quoted } from '../../../../shared/visible-text.js';
import { diskError, systemCode, TarsierError } from '../../base/error.js';
import { environment } from '../../compression/external.js';

const INSTALL_ADVICE: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'it is the tar.exe of Windows 10 and later',
  darwin: 'install it with “brew install libarchive”',
  linux:
    'install the package libarchive-tools (Debian, Ubuntu), bsdtar (Fedora) or libarchive (Arch)',
};

/** These would change what bsdtar does, or are none of its business. */
const UNWANTED_VARIABLES = ['TAR_READER_OPTIONS', 'TAR_WRITER_OPTIONS', 'TARSIER_PASSWORD'];

const ENCRYPTED = /encrypt|passphrase/i;
const UNSUPPORTED =
  /not supported|unsupported|unavailable|unknown codec|unexpected codec|multi-?volume|Unrecognized archive|unreadable filename/i;
const CUT_OFF = /truncated|premature|end of file|failed to read full/i;

export interface Running {
  readonly child: ChildProcess;
  /** Resolves once it has ended and its output is closed. */
  readonly closed: Promise<unknown>;
}

/**
 * The archive is its standard input: an open file, in which it can seek, or a pipe. So no name of
 * the user's ever becomes an argument. `label` is the format's.
 */
export async function startBsdtar(
  label: string,
  options: readonly string[],
  stdio: [input: number | 'pipe', output: 'pipe' | 'ignore'],
): Promise<Running> {
  const { platform } = process;
  // Windows has it under another name, which on the path may be GNU tar's.
  const programs =
    platform === 'win32'
      ? ['bsdtar', path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'tar.exe')]
      : ['bsdtar'];
  const variables = Object.entries(environment()).filter(
    ([name]) => !UNWANTED_VARIABLES.includes(name),
  );
  // In any other locale it stops at the first name that is not ASCII.
  const env = {
    ...Object.fromEntries(variables),
    LC_ALL: platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8',
  };
  for (const program of programs) {
    try {
      const cwd = path.dirname(process.execPath);
      const child = spawn(program, options, {
        cwd,
        env,
        windowsHide: true,
        stdio: [...stdio, 'pipe'],
      });
      await once(child, 'spawn');
      return { child, closed: once(child, 'close') };
    } catch (error) {
      if (systemCode(error) !== 'ENOENT') throw diskError(error, `run ${quoted(program)}`);
    }
  }
  const advice = INSTALL_ADVICE[platform] ?? 'install libarchive';
  throw new TarsierError(
    'unsupported',
    `Reading ${label} archives needs the “bsdtar” program; ${advice}.`,
  );
}

export async function stop({ child, closed }: Running): Promise<void> {
  child.kill('SIGKILL');
  for (const stream of child.stdio) stream?.destroy();
  await closed;
}

/** Gives the error for a run that has ended badly, or undefined. */
export function failureOf(
  label: string,
  { child }: Running,
  complaint: string,
): TarsierError | undefined {
  if (child.signalCode !== null) {
    return new TarsierError(
      'io',
      `The “bsdtar” program was stopped by ${child.signalCode} while reading the ${label} archive.`,
    );
  }
  return child.exitCode === 0 ? undefined : faultFrom(label, complaint);
}

/** `subject` names the entry that bsdtar has complained of, if it is about one. */
export function faultFrom(label: string, complaint: string, subject?: string): TarsierError {
  const words = plainWords(complaint);
  const where = subject === undefined ? '' : ` at ${subject}`;
  const says = words === '' ? '' : `: bsdtar says “${words}”`;
  if (ENCRYPTED.test(words)) {
    const message = `The ${label} archive is encrypted, and Tarsier takes a password only for a zip; use 7-Zip for it.`;
    return new TarsierError('unsupported', message);
  }
  if (UNSUPPORTED.test(words)) {
    return new TarsierError(
      'unsupported',
      `This system cannot read the ${label} archive${where}${says}.`,
    );
  }
  if (CUT_OFF.test(words))
    return new TarsierError('truncated', `The ${label} archive is cut off${where}${says}.`);
  return new TarsierError(
    'bad-compression',
    `The ${label} archive is damaged or cut off${where}${says}.`,
  );
}

/** Takes from a complaint what bsdtar puts around every one. */
export function plainWords(complaint: string): string {
  return complaint
    .trim()
    .replace(/^(?:bsd)?tar(?:\.exe)?: (?:Error reading archive -: )?/, '')
    .replace(
      /: (?:Unknown error:? -?\d+|Invalid or incomplete multibyte or wide character)$|^\(null\)$/,
      '',
    )
    .replace(/[^ -~]+/g, ' ')
    .slice(0, 200);
}

/**
 * Says whether a line of bsdtar's tells of no fault of its own. A name that it cannot translate
 * keeps its bytes.
 */
export function isHarmless(line: string): boolean {
  return /^\s*$|Error exit delayed|Can't translate|Failed to set default locale/.test(line);
}
