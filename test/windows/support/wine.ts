// Starts Windows Node under Wine. Its standard streams must be files, as Wine gives it no Unix pipe.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT } from '../../../scripts/project.mjs';
import { windowsPath } from '../../../scripts/wine.mjs';
import { CLI } from '../../support/command.js';

export interface WineOptions {
  readonly cwd?: string;
  readonly input?: Buffer;
  /** Node 22 runs alone. Node 20 has bsdtar, lz4, xz and zstd on its path. */
  readonly node?: 20 | 22;
}

/** A path in this system's temporary folder becomes a Windows one, and any other text stays. */
export const forWindows = (text: string) =>
  text.startsWith(fs.realpathSync(tmpdir())) ? windowsPath(text) : text;

/** The address by which Windows Node imports a file of the build. */
export const builtUrl = (name: string) => `file:///Z:${encodeURI(join(PROJECT, 'dist', name))}`;

export function startNode(args: string[], { cwd, input, node = 22 }: WineOptions = {}) {
  const home = process.env[`TARSIER_WINDOWS_${node}`];
  if (home === undefined) throw new Error('Run these tests with “npm run test:windows”.');
  const folder = fs.mkdtempSync(join(tmpdir(), 'tarsier-streams-'));
  const files = ['in', 'out', 'err'].map((name) => join(folder, name));
  for (const [at, file] of files.entries()) fs.writeFileSync(file, (at === 0 && input) || '');
  const stdio = files.map((file) => fs.openSync(file, 'r+'));
  const env = { ...process.env, WINEPATH: windowsPath(join(home, 'Library/bin')) };
  const child = spawn('wine', [join(home, 'node.exe'), ...args], { cwd, env, stdio });
  for (const fd of stdio) fs.closeSync(fd);

  const ended = once(child, 'exit').then(([status, signal]) => {
    const [bytes, err] = [fs.readFileSync(files[1]!), fs.readFileSync(files[2]!, 'utf8')];
    fs.rmSync(folder, { recursive: true });
    return { status: status ?? signal, bytes, out: bytes.toString(), err };
  });
  return { child, ended, printed: () => fs.readFileSync(files[1]!, 'utf8') };
}

export const startTarsier = (args: string[], options?: WineOptions) =>
  startNode([windowsPath(CLI), ...args.map(forWindows)], options);

/** Runs the built command to its end. */
export const tarsier = (args: string[], options?: WineOptions) => startTarsier(args, options).ended;
