import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pagerNamed, preview } from '../../../../electron/worker/session/inspect/preview.js';
import { file, folder, hardlink, symlink, tar } from '../../../support/raw-tar.js';
import { opened } from './opened.js';

async function previewOf(bytes, path) {
  const archive = await opened(bytes);
  return preview(archive, archive.index.find(path), {});
}

const inner = tar(file('inner.txt', 'inside'));
const svg = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const prologue = '<?xml version="1.0"?>\n<!-- a > b -->\n<!DOCTYPE svg [<!ENTITY a "b">]>\n';

test.each([
  ['text', 'hello', 'text'],
  ['text that starts as a bitmap does', 'BMW and other makes', 'text'],
  ['a PNG', readFileSync('assets/window-icon.png'), 'image/png'],
  ['a JPEG', '\xff\xd8\xff\xe0\0\x10JFIF\0', 'image/jpeg'],
  ['an SVG', svg, 'text image/svg+xml'],
  ['an SVG with a prologue', prologue + svg, 'text image/svg+xml'],
  ['a web page with an SVG in it', `<!doctype html><html>${svg}`, 'text'],
  ['a tar', inner, 'tarball'],
  ['a gzipped tar', gzipSync(inner), 'tarball'],
  ['a tar in xz', execFileSync('xz', { input: inner }), 'tarball'],
  ['gzipped text', gzipSync('only text'), 'tarball'],
  ['zeros', Buffer.alloc(2048), ''],
])('%s is known by its content', async (_name, body, expected) => {
  const { content } = (await previewOf(tar(file('a.txt', body)), 'a.txt')).subject;
  const kinds = [content.text && 'text', content.image, content.isTarball && 'tarball'];
  expect(kinds.filter(Boolean).join(' ')).toBe(expected);
});

const LINKS = tar(
  file('dir/real', 'the content'),
  symlink('soft', 'dir/real'),
  hardlink('hard', 'dir/real'),
  symlink('chain', 'soft'),
  symlink('to-folder', 'dir'),
  symlink('up', '../secret'),
  symlink('dangling', 'gone'),
  symlink('circle', 'circle'),
);

test.each(['soft', 'hard', 'chain'])('the link “%s” shows its target', async (path) => {
  expect((await previewOf(LINKS, path)).subject).toMatchObject({
    path: 'dir/real',
    content: { text: { firstPage: { text: 'the content' } } },
  });
});

test.each([
  ['to-folder', 'dir', expect.objectContaining({ type: 'directory', inside: 1, size: 11 })],
  ['up', '../secret', 'outside'],
  ['dangling', 'gone', 'missing'],
  ['circle', 'circle', 'loop'],
])('the link “%s” says where it ends', async (path, target, subject) => {
  expect(await previewOf(LINKS, path)).toMatchObject({ link: { target }, subject });
});

test('a folder does not count itself', async () => {
  const bytes = tar(folder('dir'), file('dir/a', 'abc'), file('dir/b', 'more'));
  expect((await previewOf(bytes, 'dir')).subject).toMatchObject({ inside: 2, content: undefined });
});

test('a file that is cut off gives its start, and then the cause', async () => {
  const bytes = tar(file('a', 'one\ntwo\nthree\n')).subarray(0, 512 + 6);
  const archive = await opened(bytes, { isDamaged: true });
  const { subject } = await preview(archive, archive.index.find('a'), {});
  expect(subject.content.text.firstPage).toMatchObject({ text: 'one\ntw', isLast: false });
  const counting = (await pagerNamed(archive, 0, 'UTF-8')).measure({}, () => {});
  await expect(counting).rejects.toMatchObject({ code: 'truncated' });
});
