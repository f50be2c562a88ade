import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { ElectronApplication } from '@playwright/test';
import { makeTarball } from './tarballs.js';

const LZ4_MAGIC = Buffer.from('04224d18', 'hex');
const STALL_AT = 12 << 20;

/**
 * An archive whose reading stops in the middle of its last file for as long as the test holds it,
 * so that a test can act during a scan or a job without racing it. The app reads lz4 through the
 * system's program, and `env` puts a script in that program's place. `bytes` is a tar of the
 * test's own, to stop 12 MiB into.
 */
export function stallingArchive(home: string, folder: string, bytes?: Buffer) {
  const bin = join(home, 'bin');
  const gate = join(bin, 'held');
  mkdirSync(bin);
  const tar = makeTarball(join(bin, 'slow.tar'), {
    'slow/a.txt': 'first',
    'slow/b.txt': 'second',
    'slow/large.bin': Buffer.alloc(2 * STALL_AT, randomBytes(64)),
  });
  if (bytes !== undefined) writeFileSync(tar, bytes);
  const script = `#!/bin/sh
    cat > /dev/null
    head -c ${STALL_AT} '${tar}'
    while [ -e '${gate}' ]; do sleep 0.05; done
    tail -c +${STALL_AT + 1} '${tar}'`;
  writeFileSync(join(bin, 'lz4'), script, { mode: 0o755 });
  const archive = join(folder, 'slow.tar.lz4');
  writeFileSync(archive, Buffer.concat([LZ4_MAGIC, Buffer.alloc(1024, 1)]));
  return {
    archive,
    env: { PATH: bin + delimiter + process.env.PATH },
    hold: () => writeFileSync(gate, ''),
    release: () => rmSync(gate),
  };
}

/** Gives a way to end, as a crash would, the worker that was last given a call on `channel`. */
export async function workerKiller(app: ElectronApplication, channel: string) {
  const seen = await app.evaluateHandle((_electron, channel) => {
    const seen = { worker: undefined };
    const { prototype } = process.getBuiltinModule('node:worker_threads').Worker;
    const { postMessage } = prototype;
    prototype.postMessage = function (message) {
      if (message.channel === channel) seen.worker = this;
      postMessage.call(this, message);
    };
    return seen;
  }, channel);
  return () => seen.evaluate(({ worker }) => worker.terminate());
}
