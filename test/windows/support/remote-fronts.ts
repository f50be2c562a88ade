// The library and the window's worker in one Windows process, behind the interface of test/parity.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { build } from 'vite';
import { vi } from 'vitest';
import { PROJECT } from '../../../scripts/project.mjs';
import { windowsPath } from '../../../scripts/wine.mjs';
import { type Front, Refusal } from '../../parity/fronts/front.js';
import { builtUrl, forWindows, startNode } from './wine.js';

/** Makes one script of the server, which loads the built library in place of its source. */
async function bundleServer(folder: string) {
  const built = (id: string) => {
    const entry = /\/electron\/library\/([\w-]+\.js)$/.exec(id)?.[1];
    return entry && { id: builtUrl(entry), external: true };
  };
  await build({
    configFile: false,
    logLevel: 'error',
    // From there, worker-window.ts finds the built worker.
    define: { 'import.meta.dirname': JSON.stringify(windowsPath(join(PROJECT, 'test/support'))) },
    plugins: [{ name: 'built-library', enforce: 'pre', resolveId: built }],
    ssr: { noExternal: true, external: ['vitest'] },
    build: {
      ssr: join(import.meta.dirname, 'front-server.ts'),
      outDir: folder,
      rolldownOptions: {
        output: { entryFileNames: 'server.mjs' },
        treeshake: { moduleSideEffects: false },
      },
    },
  });
  return join(folder, 'server.mjs');
}

export async function remoteFronts(folder: string) {
  const secret = randomUUID();
  const server = startNode([await bundleServer(folder), folder, secret].map(forWindows));
  const port = await Promise.race([
    vi.waitUntil(() => server.child.exitCode ?? Number(server.printed()), { timeout: 100_000 }),
    server.ended.then(({ err }) => Promise.reject(new Error(`The server ended: ${err}`))),
  ]);

  async function call(target: string, method: string, args: unknown[]) {
    const body = JSON.stringify(
      { target, method, args: args.filter((arg) => arg !== undefined) },
      (_, value) => (typeof value === 'string' ? forWindows(value) : value),
    );
    const response = await fetch(`http://127.0.0.1:${port}/${secret}`, { method: 'POST', body });
    const { value, refusal, fault } = await response.json();
    if (refusal !== undefined) throw new Refusal(refusal);
    if (fault !== undefined) throw new Error(fault);
    return value;
  }

  const front = (name: 'library' | 'window'): Front => ({
    name: `the ${name} on Windows`,
    isSlow: true,
    picksRows: name === 'window',
    create: (...args) => call(name, 'create', args),
    close: () => call(name, 'close', []),
    async open(...args) {
      const { id, methods } = await call(name, 'open', args);
      return Object.fromEntries(
        methods.map((method) => [method, (...args) => call(id, method, args)]),
      );
    },
  });
  return {
    fronts: [front('library'), front('window')],
    stop: () => (server.child.kill('SIGKILL'), server.ended),
  };
}
