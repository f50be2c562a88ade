import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, gzipSync } from 'node:zlib';
import { Pax } from 'tar';
import { LIMITS } from '../../shared/limits.js';
import { END, header, member } from './generate.js';
import { measure } from './measure.js';
import { MB, megabytes, seconds, verdict, type Bench, type Section } from './section.js';
import { line, TARSIER } from './shell.js';

const TARGET = { seconds: 1, bytes: 200 * MB };
const SMALL = Buffer.concat([header({ path: 'a' }), END]);

function extension(type: 'ExtendedHeader' | 'NextFileHasLongPath'): Buffer {
  const content = Buffer.alloc(16 * LIMITS.extensionBytes, 'a');
  return gzipSync(Buffer.concat([member({ path: 'extension', type }, content), SMALL]));
}

function named(path: string): Buffer {
  return Buffer.concat([new Pax({ path }).encode(), SMALL]);
}

/** In pax sparse 1.0, the map opens the content and states no size of its own. */
function sparseMap(): Buffer {
  const records =
    '22 GNU.sparse.major=1\n22 GNU.sparse.minor=0\n33 GNU.sparse.realsize=999999999\n';
  const regions = LIMITS.extensionBytes / 4;
  const map = Array.from({ length: regions }, (_, index) => `${index * 2}\n0\n`).join('');
  return Buffer.concat([
    member({ path: 'pax', type: 'ExtendedHeader' }, Buffer.from(records)),
    member({ path: 'sparse' }, Buffer.from(`${regions}\n${map}`)),
    END,
  ]);
}

/** No encoder asks for a 4 GiB dictionary, so the first block's header is altered to. */
function greedyXz(): Buffer {
  const bytes = execFileSync('xz', ['-T1'], { input: SMALL });
  const block = bytes.subarray(12, 24);
  block[4] = 40;
  block.writeUInt32LE(crc32(block.subarray(0, 8)), 8);
  return bytes;
}

/** A frame made from a pipe states its window in its sixth byte: here, 2³² bytes. */
function greedyZstd(): Buffer {
  const bytes = execFileSync('zstd', ['-q'], { input: SMALL });
  bytes[5] = (32 - 10) << 3;
  return bytes;
}

function nested(depth: number): Buffer {
  return depth === 0 ? SMALL : gzipSync(nested(depth - 1));
}

function manyLayers(): Buffer {
  const manifest = JSON.stringify([{ Config: '', Layers: Array(100_000).fill('layer') }]);
  const files = { layer: SMALL, 'manifest.json': Buffer.from(manifest) };
  return Buffer.concat([...Object.entries(files).map(([path, it]) => member({ path }, it)), END]);
}

/** `limit` is how the refusal must name the limit. */
function row(title: string, makeArchive: () => Buffer, limit: RegExp, flags: string[] = []) {
  return async (bench: Bench) => {
    const archive = join(bench.work, 'refused');
    writeFileSync(archive, makeArchive());
    const [result] = await measure(bench, [
      {
        command: line`${TARSIER} list ${archive} ${flags}`,
        statuses: [2],
        check: ({ stderr }) => assert.match(stderr, limit),
      },
    ]);
    rmSync(archive);
    const isMet = result.seconds < TARGET.seconds && result.peakBytes < TARGET.bytes;
    return [[title, seconds(result.seconds), megabytes(result.peakBytes), verdict(isMet)]];
  };
}

export const refusals: Section = {
  title: 'Past a limit',
  introduction: () =>
    `The target is a refusal that names the limit, within ${TARGET.seconds} s and under ${megabytes(TARGET.bytes)}.`,
  columns: ['archive', 'time', 'memory', 'result'],
  rows: {
    'limit-pax': row('a 256 MiB pax header', () => extension('ExtendedHeader'), /16 MiB/),
    'limit-long-name': row(
      'a 256 MiB long name',
      () => extension('NextFileHasLongPath'),
      /16 MiB|64 KiB/,
    ),
    'limit-sparse': row('a sparse map of 4 million regions', sparseMap, /16 MiB/),
    'limit-path': row('a 1 MiB path', () => named('a'.repeat(2 ** 20)), /64 KiB/),
    'limit-depth': row('a path of 10,000 components', () => named('a/'.repeat(10_000)), /2,?048/),
    'limit-xz': row('xz with a 4 GiB dictionary', greedyXz, /2 GiB/),
    'limit-zstd': row('zstd with a 4 GiB window', greedyZstd, /2 GiB/),
    'limit-layers': row('an image of 100,000 layers', manyLayers, /4,096/, ['--image']),
    'limit-nesting': row('gzip inside gzip, 100 deep', () => nested(100), /\b8\b/),
  },
};
