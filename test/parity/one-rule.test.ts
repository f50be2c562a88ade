// Cases in which two verbs, or two fronts, could each go by a rule of their own.
import fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { extract, type ExtractOptions } from '../../electron/library/index.js';
import { open } from '../../electron/library/random-access.js';
import { tarsier } from '../support/command.js';
import { needs, UNIX } from '../support/needs.js';
import { scratch } from '../support/scratch.js';
import { WorkerWindow } from '../support/worker-window.js';
import { archiveOf } from './entries.js';
import { CHAIN_OF_45 } from './fixtures.js';
import { allFronts } from './fronts/all.js';
import type { Extracting, OpenedArchive } from './fronts/front.js';
import { library } from './fronts/library.js';
import { treeAt } from './tree.js';

beforeEach(() => needs(UNIX));

const THROUGH_A_LINK = ['r/real/f: content', 'r/l -> real', 'r/h => r/l/f'];
const IN_GBK = ['r/\\xb1\\xa8\\xb8\\xe6: content'];
const IN_UTF8 = ['r/报告: content'];

const place = (name = 'out') => join(scratch(), name);

function onDisk(lines: string[]) {
  const archive = place('a.tar');
  fs.writeFileSync(archive, archiveOf(lines));
  return archive;
}

/** As most programs replace a file: by a rename. */
const replace = (archive: string) => fs.renameSync(onDisk(['r/f: other', 'r/g: more']), archive);

async function extracted(opened: OpenedArchive | string, how?: Extracting) {
  const folder = place();
  const archive = typeof opened === 'string' ? await library.open(opened) : opened;
  const notices = await archive.extract(folder, how);
  return { folder, notices, tree: treeAt(folder) };
}

async function shown(archive: string) {
  const window = new WorkerWindow(scratch());
  onTestFinished(() => window.close());
  await window.open(archive);
  return window;
}

describe.for(['command', 'library', 'window'] as const)('the %s', (name) => {
  const opened = (lines: string[]) => allFronts()[name].open(onDisk(lines));

  test('gives the content of a hard link through a symlinked folder', async () => {
    const archive = await opened(THROUGH_A_LINK);
    expect((await extracted(archive)).tree['r/h']).toBe('content');
    expect(await archive.cat('r/h')).toBe('content');
    expect((await extracted(archive, { path: 'r/h', strip: 1 })).tree).toEqual({ h: 'content' });
  });

  test('follows a chain of 45 symlinks', async () => {
    const archive = await opened(CHAIN_OF_45);
    expect(await archive.cat('r/l45')).toBe('end');
    expect((await extracted(archive, { links: 'copy' })).tree['r/l45']).toBe('end');
  });

  test('copies the target of a chosen symlink, or else notes that it dangles', async () => {
    const archive = await opened(['d/f: content', 'd/l -> f']);
    const copy = await extracted(archive, { path: 'd/l', strip: 1, links: 'copy' });
    expect([copy.tree, copy.notices]).toEqual([{ l: 'content' }, []]);
    const link = await extracted(archive, { path: 'd/l', strip: 1 });
    expect(link.tree).toEqual({ l: '-> f' });
    expect(link.notices).toMatchObject([{ kind: 'note', path: expect.stringMatching(/l$/) }]);
  });
});

describe.for(['command', 'window'] as const)('the tools of the %s', (name) => {
  const opened = (lines: string[], encoding?: string) =>
    allFronts()[name].open(onDisk(lines), { encoding });

  test('copy and compare a hard link through a symlinked folder as its content', async () => {
    const archive = await opened(THROUGH_A_LINK);
    const copy = place('copy.tar');
    await archive.portableCopy!(copy);
    expect((await extracted(copy)).tree['r/h']).toBe('content');
    expect(await archive.compare!((await extracted(archive)).folder)).toEqual([]);
  });

  test('give such a link the content of its file, when that is removed', async () => {
    const edited = place('edited.tar');
    await (
      await opened(THROUGH_A_LINK)
    ).edit!({ type: 'remove', path: 'r/real/f' }, edited);
    expect((await extracted(edited)).tree).toEqual({ r: '/', 'r/l': '-> real', 'r/h': 'content' });
  });

  test('take names in GBK for the same as those in UTF-8', async () => {
    const archive = await opened(IN_GBK, 'GBK');
    expect(await archive.compare!(onDisk(IN_UTF8))).toEqual([]);
    expect(await archive.search!('content')).toEqual([{ path: 'r/报告', text: 'content' }]);
  });
});

test('diff applies an encoding to whichever side is not UTF-8', () => {
  const sides = [onDisk(IN_UTF8), onDisk(IN_GBK)];
  expect(tarsier(['diff', ...sides, '--encoding', 'GBK'])).toMatchObject({ status: 0, out: '' });
  expect(tarsier(['diff', ...sides]).status).toBe(1);
});

describe('an archive that is replaced while it is open', () => {
  const fields = { times: false, owners: false, modes: false };
  const JOBS: Record<string, (window: WorkerWindow, output: string) => Promise<unknown>> = {
    extracted: (window) =>
      window.call('extract', { folder: scratch(), unsafe: 'stop', links: 'keep' }),
    searched: (window) =>
      window.call('searchContents', { pattern: 'o', fixed: true, ignoreCase: false }),
    compared: (window) =>
      window.call('compare', { other: onDisk(IN_UTF8), otherFirst: false, ...fields }),
    converted: (window, output) => window.call('convertArchive', { output, portable: false }),
    'planned as a portable copy': (window) => window.call('planPortableCopy', undefined),
    'made portable': (window, output) => window.call('convertArchive', { output, portable: true }),
    saved: (window, saveAs) => window.call('saveEdits', { saveAs }),
  };

  test.for(Object.keys(JOBS))('is not %s by the window', async (job) => {
    const archive = onDisk(['r/f: content']);
    const window = await shown(archive);
    replace(archive);
    const output = place('out.tar.gz');
    await expect(JOBS[job]!(window, output)).rejects.toMatchObject({
      failure: { code: 'changed' },
    });
    expect(fs.existsSync(output)).toBe(false);
  });

  test('is not read by the library', async () => {
    const archive = onDisk(['r/f: content']);
    const opened = await open(archive);
    onTestFinished(() => opened.close());
    replace(archive);
    await expect(opened.read('r/f')).rejects.toMatchObject({ code: 'changed' });
  });
});

test.for([
  ['f: content', 'One top-level file'],
  ['d/f: content', 'One top-level folder'],
])('the exported report on %j has the verdicts of the command', async ([line, layout]) => {
  const archive = onDisk([line!]);
  const path = place('report.txt');
  await (await shown(archive)).call('exportReport', { path, format: 'text' });
  const verdicts = [...fs.readFileSync(path, 'utf8').matchAll(/^[A-Z -]+: (.*)$/gm)];
  const expected = ['Safe to extract', layout, 'Portable'];
  expect(verdicts.map(([, verdict]) => verdict)).toEqual(expected);
  expect(tarsier(['check', archive]).lines).toEqual(expected);
});

test('the library passes on no option that it does not document', async () => {
  const internal = { tee: { write: vi.fn() }, onStart: vi.fn() };
  const folder = place();
  await extract(onDisk(['f: content']), folder, internal as ExtractOptions);
  expect(treeAt(folder)).toEqual({ f: 'content' });
  expect(internal.tee.write).not.toHaveBeenCalled();
  expect(internal.onStart).not.toHaveBeenCalled();
});
