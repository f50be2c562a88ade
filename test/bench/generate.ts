// Archives are generated with npm's `tar`, so that what is measured had no hand in its own input.
import { closeSync, openSync, writeSync } from 'node:fs';
import { Header, type HeaderData } from 'tar';

export const BLOCK = 512;
export const END = Buffer.alloc(2 * BLOCK);

export function header(fields: HeaderData): Buffer {
  const block = Buffer.alloc(BLOCK);
  const usual = { type: 'File', mode: 0o644, uid: 0, gid: 0, size: 0, mtime: new Date(1.7e12) };
  new Header({ ...usual, ...fields }).encode(block);
  return block;
}

export function member(fields: HeaderData, content: Buffer): Buffer {
  const padding = Buffer.alloc(-content.length & (BLOCK - 1));
  return Buffer.concat([header({ ...fields, size: content.length }), content, padding]);
}

function folder(path: string): Buffer {
  return header({ path: `${path}/`, type: 'Directory', mode: 0o755 });
}

function writeArchive(path: string, members: Iterable<Buffer>): void {
  const fd = openSync(path, 'w');
  for (const bytes of members) writeSync(fd, bytes);
  writeSync(fd, END);
  closeSync(fd);
}

/** The same numbers from 0 up to 1 on every run. */
export function seededRandom(): () => number {
  let state = 1;
  return () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}

/** Text that compresses about as well as C does, with `kmalloc` here and there. */
function sourceText(random: () => number): Buffer {
  const common = <T>(items: T[]) => items[Math.floor(random() ** 5 * items.length)];
  const words = Array.from({ length: 2000 }, () => random().toString(36).slice(2, 8));
  words[words.length - 1] = 'kmalloc';
  const lines = Array.from(
    { length: 50_000 },
    () => `\t${common(words)}_${common(words)} = ${common(words)}(${common(words)}, &state);\n`,
  );
  return Buffer.from(Array.from({ length: 500_000 }, () => common(lines)).join(''));
}

/** Like a large project's source: mostly small files, a few large, sixteen to a folder. */
export function generateSource(path: string, files: number, root = 'source'): void {
  const random = seededRandom();
  const text = sourceText(random);
  function* members() {
    yield folder(root);
    for (let index = 0; index < files; index++) {
      const part = `${root}/part-${index >> 9}`;
      const module = `${part}/module-${index >> 4}`;
      if (index % 512 === 0) yield folder(part);
      if (index % 16 === 0) yield folder(module);
      const size = Math.min(Math.floor(4000 / (random() + 1e-4) ** 0.85) - 3900, text.length / 2);
      const start = Math.floor(random() * (text.length - size));
      yield member({ path: `${module}/file-${index}.c` }, text.subarray(start, start + size));
    }
  }
  writeArchive(path, members());
}

/** Exactly `entries` entries under one root: empty files in no order, `perFolder` to a folder. */
export function generateEntries(path: string, entries: number, perFolder: number): void {
  const random = seededRandom();
  function* members() {
    yield folder('root');
    let parent = 'root';
    for (let index = 1; index < entries; index++) {
      const name = `${random().toString(36).slice(2, 8)}-${index}`;
      if (perFolder < entries && index % perFolder === 1) yield folder((parent = `root/${name}`));
      else yield header({ path: `${parent}/${name}.txt` });
    }
  }
  writeArchive(path, members());
}
