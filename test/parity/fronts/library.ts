import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { check } from '../../../electron/library/checks.js';
import { create, extract, read, TarsierError, write } from '../../../electron/library/index.js';
import { open } from '../../../electron/library/random-access.js';
import { type Front, Refusal } from './front.js';

function refuse(error: unknown): never {
  const isOrdinary = error instanceof TarsierError && error.code !== 'internal';
  throw isOrdinary ? new Refusal(error.message) : error;
}

export const library: Front = {
  name: 'the library',
  isSlow: false,
  isStateless: true,
  picksRows: false,
  create: (output, folder) =>
    create(output, [basename(folder)], { base: dirname(folder) }).catch(refuse),
  close: async () => undefined,
  async open(archive, reading = {}) {
    async function list() {
      const entries = [];
      for await (const entry of read(archive, reading)) entries.push(entry);
      return entries;
    }
    async function cat(path: string) {
      const opened = await open(archive, reading);
      return String(await opened.read(path).finally(() => opened.close()));
    }
    return {
      list: () => list().catch(refuse),
      cat: (path) => cat(path).catch(refuse),
      check: () => check(read(archive, reading)).catch(refuse),
      async extract(folder, { path, strip, links, unsafe } = {}) {
        const paths = path === undefined ? undefined : [path];
        const options = { ...reading, paths, stripComponents: strip, links, unsafe };
        return [...(await extract(archive, folder, options).catch(refuse)).notices];
      },
      async convert(output) {
        const converted = write(read(archive, { ...reading, encoding: undefined }), {
          compression: 'gzip',
        });
        fs.writeFileSync(output, await buffer(converted).catch(refuse));
      },
    };
  },
};
