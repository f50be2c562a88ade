import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { subscribe } from 'node:diagnostics_channel';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished } from 'vitest';
import type { ByteSink, ByteSource } from '../../../electron/engine/base/byte-stream.js';
import { TarsierError } from '../../../electron/engine/base/error.js';
import { compress } from '../../../electron/engine/compression/compress.js';
import {
  decompress,
  type DecompressOptions,
} from '../../../electron/engine/compression/decompress.js';
import { Input } from '../../../electron/engine/io/input.js';
import { stampOf } from '../../../electron/engine/io/stamp.js';
import type { Compression } from '../../../shared/compression.js';

export const KiB = 1024;
export const MiB = 1024 * KiB;
export const FORMATS = ['gzip', 'xz', 'zstd', 'bzip2'] as const;

/** Threads and child processes: how many the test has started, and which still run. */
export const helpers = { started: 0, running: new Set() };

function watch(helper, ...endings: string[]) {
  helpers.started++;
  helpers.running.add(helper);
  for (const ending of endings)
    helper.prependListener(ending, () => helpers.running.delete(helper));
}
subscribe('worker_threads', ({ worker }) => watch(worker, 'exit'));
subscribe('child_process', ({ process }) => watch(process, 'exit', 'error'));

// This holds for every test that imports this file, however its work ended.
afterEach(() => {
  const left = helpers.running.size;
  helpers.running.clear();
  helpers.started = 0;
  expect(left, 'threads and processes left running').toBe(0);
});

/** Bytes that do not compress, the same for the same seed. */
export function noise(length: number, seed = 0): Buffer {
  const cipher = createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16));
  return cipher.update(Buffer.alloc(length));
}

/** Bytes that compress about as well as source code does. */
export function prose(length: number, seed = 0): Buffer {
  const letters = noise(4096, seed).map((byte) => (byte < 40 ? 0x20 : 0x61 + (byte % 26)));
  const picks = noise(length, seed + 1);
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; at++) bytes[at] = letters[picks[at - (at % 6)] * 16 + (at % 6)];
  return bytes;
}

/** Text, noise and zeros, each of which takes another path through a codec. */
export function mixture(length: number): Buffer {
  const part = Math.floor(length / 4);
  return Buffer.concat([prose(part), noise(part), Buffer.alloc(part), prose(length - 3 * part, 2)]);
}

/** Filters bytes through a system program, as in `filter('xz -1', bytes)`. */
export function filter(command: string, input: Uint8Array): Buffer {
  const [program, ...options] = command.split(' ');
  return execFileSync(program, [...options, '-c'], { input, maxBuffer: Infinity, stdio: 'pipe' });
}

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'tarsier-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function fileOf(bytes: Uint8Array) {
  const path = join(temporaryFolder(), 'data');
  writeFileSync(path, bytes);
  const input = Input.joining([{ path, stamp: stampOf(statSync(path, { bigint: true })) }]);
  onTestFinished(() => input.close());
  return input;
}

/** Gives chunks of these sizes, over and over. Like a file, it reuses one buffer for them all. */
export function streamOf(bytes: Buffer, sizes = [64 * KiB]): ByteSource & { isClosed: boolean } {
  const lent = Buffer.alloc(Math.max(...sizes));
  let at = 0;
  let turn = 0;
  return {
    isClosed: false,
    async read() {
      const end = Math.min(bytes.length, at + sizes[turn++ % sizes.length]);
      const length = bytes.copy(lent.fill(0xa5), 0, at, end);
      at = end;
      return length === 0 ? undefined : lent.subarray(0, length);
    },
    async close() {
      this.isClosed = true;
    },
  };
}

export function open(input: Input | Buffer, options: Partial<DecompressOptions> = {}) {
  const source = Buffer.isBuffer(input) ? streamOf(input) : input;
  return decompress(source, { isPlain: () => false, ...options });
}

/** Reads to the end, to a typed error or to `limit` bytes, and closes. Other errors are thrown. */
export async function drain<Source extends ByteSource>(opening: Promise<Source>, limit = Infinity) {
  const chunks: Buffer[] = [];
  let source: Source | undefined;
  let error: TarsierError | undefined;
  try {
    source = await opening;
    for (let length = 0, chunk; length < limit && (chunk = await source.read());) {
      if (chunk.length === 0) throw new Error('A source gave an empty chunk.');
      chunks.push(Buffer.from(chunk.subarray(0, limit - length)));
      length += chunk.length;
    }
  } catch (thrown) {
    if (!(thrown instanceof TarsierError) || thrown.code === 'internal') throw thrown;
    error = thrown;
  } finally {
    await source?.close();
  }
  return { output: Buffer.concat(chunks), error, source: source! };
}

export function decoded(input: Input | Buffer, options?: Partial<DecompressOptions>) {
  return drain(open(input, options));
}

/** Decodes sound input, and gives the closed source for what it has to tell. */
export async function expectDecodes(
  input: Input | Buffer,
  content: Buffer,
  options?: Partial<DecompressOptions>,
) {
  const { output, error, source } = await decoded(input, options);
  expect(error).toBeUndefined();
  expectBytes(output, content);
  return source;
}

/** `toEqual` takes minutes over megabytes. */
export function expectBytes(actual: Buffer, expected: Buffer) {
  expect(actual.length, 'the length').toBe(expected.length);
  expect(actual.equals(expected), 'the bytes are the same').toBe(true);
}

export function collector(): ByteSink & { bytes(): Buffer; state: string } {
  const chunks: Buffer[] = [];
  return {
    state: 'open',
    bytes: () => Buffer.concat(chunks),
    write: async (chunk) => void chunks.push(Buffer.from(chunk)),
    async end() {
      this.state = 'ended';
    },
    async abort() {
      this.state = 'aborted';
    },
  };
}

export async function encoded(
  format: Compression,
  content: Buffer,
  { level, sizes }: { level?: number; sizes?: number[] } = {},
): Promise<Buffer> {
  const output = collector();
  const sink = await compress(output, format, { level });
  const source = streamOf(content, sizes);
  for (let chunk; (chunk = await source.read());) await sink.write(chunk);
  await sink.end();
  expect(output.state).toBe('ended');
  return output.bytes();
}
