import { spawn } from 'node:child_process';
import { ensurePrograms } from './system-packages.mjs';

export function hasDisplay() {
  if (process.platform === 'darwin' || process.platform === 'win32') return true;
  return Boolean(process.env.DISPLAY) || Boolean(process.env.WAYLAND_DISPLAY);
}

/**
 * Where there is no display, starts a virtual one for this process and its children.
 *
 * @returns {Promise<() => void>} Stops it.
 */
export async function ensureDisplay() {
  if (hasDisplay()) return () => undefined;
  ensurePrograms({ Xvfb: 'xvfb' });
  // With -displayfd the server picks a free number, and prints it once it is ready.
  const options = [
    '-displayfd',
    '1',
    '-screen',
    '0',
    '1920x1200x24',
    '-nolisten',
    'tcp',
    '-noreset',
  ];
  const server = spawn('Xvfb', options, { stdio: ['ignore', 'pipe', 'ignore'] });
  /** @type {Promise<string>} */
  const number = new Promise((resolve, reject) => {
    server.stdout.setEncoding('utf8').once('data', resolve);
    server.once('error', reject);
    server.once('exit', () => reject(new Error('The virtual display, Xvfb, did not start.')));
  });
  process.env.DISPLAY = `:${(await number).trim()}`;
  const stop = () => void server.kill();
  process.once('exit', stop);
  return () => {
    delete process.env.DISPLAY;
    stop();
  };
}
