import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, expect, test } from 'vitest';
import { extract } from '../../../../electron/library/index.js';
import { LIMITS } from '../../../../shared/limits.js';
import { archiveOf, described } from '../../../parity/entries.js';
import { tarsier } from '../../../support/command.js';
import { dockerImage, ociImage } from '../../../support/layered.js';
import { LINUX, needs, UNIX } from '../../../support/needs.js';
import { file, tar } from '../../../support/raw-tar.js';
import { inPieces, readAll } from '../../../support/reading.js';
import { scratch, treeOf } from '../../../support/scratch.js';
import { extracted, sh, written } from './support.js';

beforeEach(() => needs(UNIX));

const BASE = archiveOf(['etc/key: secret', 'etc/motd: old']);
const TOP = archiveOf(['etc/.wh.key: ', 'etc/motd: new']);
const APP = { tag: 'app:1', layers: [BASE, TOP], commands: ['/bin/sh -c #(nop) ADD a /', 'RUN b'] };

test('an image from umoci gives what umoci unpacks', () => {
  needs(LINUX, 'umoci', 'tar');
  const cwd = scratch();
  const layer = (tag: string, script: string) =>
    `(cd b/rootfs; ${script}); umoci repack --refresh-bundle --history.created_by 'RUN ${tag}' --image oci:${tag} b`;
  sh(
    cwd,
    [
      'umoci init --layout oci; umoci new --image oci:one; umoci unpack --rootless --image oci:one b',
      layer(
        'one',
        'mkdir -p etc var/x; echo 1 >etc/key; echo 2 >var/x/y; ln etc/key h; ln -s /etc/key l',
      ),
      layer('two', 'rm -r etc/key var/x; echo 3 >var/x'),
      'umoci unpack --rootless --image oci:two expected; tar cf image.tar -C oci .',
    ].join('\n'),
  );
  const run = (...args: string[]) => tarsier(args, { cwd });
  const expected = treeOf(join(cwd, 'expected/rootfs'));
  expect(expected).toEqual({ etc: '/', h: '1\n', l: '-> /etc/key', var: '/', 'var/x': '3\n' });

  expect(run('list', 'image.tar', '--image').err).toMatch(/“one” or “two”; .* --tag/);
  const refused = run('extract', 'image.tar', '--image', '--tag', 'two', '-C', 'stopped');
  expect(refused).toMatchObject({
    status: 2,
    err: expect.stringMatching(/normal in an image.*contain/),
  });
  run('extract', 'image.tar', '--tag', 'two', '--unsafe', 'contain', '-C', 'out');
  expect(treeOf(join(cwd, 'out'))).toEqual(expected);

  expect(run('convert', 'image.tar', 'flat.tgz', '--tag', 'two').status).toBe(0);
  sh(cwd, 'mkdir flat; tar xf flat.tgz -C flat');
  expect(treeOf(join(cwd, 'flat'))).toEqual(expected);
  expect(run('diff', 'image.tar', 'flat.tgz', '--tag', 'two')).toMatchObject({
    status: 0,
    out: '',
  });
  expect(run('cat', 'image.tar', 'etc/key', '--tag', 'one').out).toBe('1\n');
});

const zstd = (input: Buffer) => (needs('zstd'), execFileSync('zstd', ['-q'], { input }));

test.for(
  Object.entries({
    'OCI’s layout with gzip and zstd layers': () =>
      ociImage({ ...APP, layers: [gzipSync(BASE), zstd(TOP)] }),
    'Docker’s layout': () => dockerImage(APP),
    'Docker’s layout with a repeated layer': () =>
      dockerImage({ ...APP, layers: [TOP, BASE, TOP], commands: ['', ...APP.commands] }),
    'a compressed file': () => gzipSync(dockerImage(APP)),
  }),
)('%s is read, from a stream too', async ([, make]) => {
  const image = make();
  for (const input of [written([image])[0], inPieces(image, [700])]) {
    expect(await readAll(input, { image: true })).toMatchObject({
      entries: [{ path: 'etc/motd', content: 'new', layerCommand: 'RUN b' }],
      error: undefined,
    });
  }
});

test('Docker’s oldest layout is read', async () => {
  const { tree } = await extracted(dockerImage(APP, { hasManifest: false }), { image: true });
  expect(tree).toEqual(described(['etc/motd: new']));
});

test('an absolute link in a lower layer leads inside the image', async () => {
  const layers = [archiveOf(['run/', 'var/run -> /run']), archiveOf(['var/run/pid: 1'])];
  const { tree } = await extracted(ociImage({ tag: 'a', layers }), {
    image: true,
    unsafe: 'contain',
  });
  expect(tree).toEqual(described(['run/pid: 1', 'var/run -> /run']));
});

test('an image is chosen by its tag or platform, and never guessed', async () => {
  const image = (tag: string, architecture: string) => ({
    ...{ tag, architecture },
    layers: [tar(file(`${tag} ${architecture}`))],
  });
  const saved = ociImage(image('a:1', 'amd64'), image('a:1', 'arm64'), image('b:latest', 'amd64'));
  const answer = async (tag?: string) => {
    const { entries, error } = await readAll(saved, { image: true, tag });
    return error?.message ?? entries[0].path;
  };
  expect(await answer('b')).toBe('b:latest amd64');
  expect(await answer('arm64')).toBe('a:1 arm64');
  expect(await answer('a:1@linux/amd64')).toBe('a:1 amd64');
  expect(await answer('a:1')).toMatch(/choose.*“a:1@linux\/amd64” or “a:1@linux\/arm64”/);
  expect(await answer()).toMatch(/choose.*“b:latest”/);
  expect(await answer('c')).toMatch(/No image here is called “c”/);
});

const manifest = (Layers: string[]) =>
  file('manifest.json', JSON.stringify([{ Config: 'c', Layers }]));

test.for([
  [
    'an ordinary archive',
    tar(file('manifest.json', '{"name":"x"}')),
    /not a saved container image/,
  ],
  [
    'a missing layer',
    tar(file('a', BASE), manifest(['a', 'b'])),
    /Layer 2 .*“b”, is not in the file/,
  ],
  [
    'a cut-off layer',
    ociImage({ ...APP, layers: [BASE, gzipSync(TOP).subarray(0, 60)] }),
    /^Layer 2: .*cut off/,
  ],
  ['a layer that has lost all its bytes', tar(file('a'), manifest(['a'])), /^Layer 1: .*empty/],
  ['too many layers', tar(manifest(Array(LIMITS.stackLayers + 1).fill('a'))), /At most 4,096/],
] as const)('%s is refused, with nothing written', async ([, image, message]) => {
  const folder = scratch();
  await expect(extract(image, folder, { image: true })).rejects.toThrow(message);
  expect(fs.readdirSync(folder)).toEqual([]);
});

test('a layer of no bytes at all changes nothing', async () => {
  const layers = [BASE, Buffer.alloc(0), gzipSync(Buffer.alloc(0)), TOP];
  const { tree } = await extracted(ociImage({ tag: 'a', layers }), { image: true });
  expect(tree).toEqual(described(['etc/motd: new']));
});

test('an index that names itself is refused before its copies fill the memory', async () => {
  const manifests = [{ digest: 'sha256:a' }, { digest: 'x'.repeat(4_000_000) }];
  const index = JSON.stringify({ manifests });
  const image = tar(
    file('oci-layout', '{}'),
    file('index.json', index),
    file('blobs/sha256/a', index),
  );
  await expect(extracted(image, { image: true })).rejects.toThrow(/together are past the limit/);
});
