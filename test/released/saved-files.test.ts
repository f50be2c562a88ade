// What the release left on a user's disk.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Preferences } from '../../electron/main/preferences.js';
import { tarsier } from '../support/command.js';
import { LINUX, needs } from '../support/needs.js';
import { makeTree, scratch, treeOf } from '../support/scratch.js';
import { WorkerWindow } from '../support/worker-window.js';
import { FAULTY, released } from './samples.js';

function newWindow() {
  const window = new WorkerWindow(scratch());
  onTestFinished(() => window.close());
  return window;
}

test('its preferences open, and survive the next save', () => {
  const text = released('preferences.json');
  const folder = makeTree(scratch(), { 'preferences.json': text });
  const file = join(folder, 'preferences.json');
  const preferences = new Preferences(file);
  const { window, recent, layout } = JSON.parse(text);
  expect(preferences.current).toMatchObject({ window, recent, layout });

  preferences.update({ recent: ['/new.tar', ...recent] });
  preferences.flush();
  const saved = new Preferences(file).current;
  expect(saved).toMatchObject({ window, recent: ['/new.tar', ...recent], layout });
  expect(fs.readdirSync(folder)).toEqual(['preferences.json']);
});

describe.for(['failure', 'kill'])('its rollback record after a %s', (mishap) => {
  const WHOLE = { a: 'first', café: 'second', 'sub/b': 'third', h: 'first' };

  /** Puts the files and the record as the release left them. */
  function unfinished() {
    needs(LINUX);
    const place = makeTree(scratch(), { neighbour: 'mine' });
    const folder = join(place, 'new/out');
    const top = makeTree(join(folder, 'top'), WHOLE);
    for (const name of Object.keys(WHOLE)) {
      const time = name === 'café' ? 1_600_000_000.5 : 1_600_000_000;
      fs.utimesSync(join(top, name), time, time);
    }
    if (mishap === 'kill') fs.writeFileSync(join(top, 'large'), Buffer.alloc(3_139_072, 'x'));

    const name = createHash('sha256').update(folder).digest('hex').slice(0, 32);
    const record = join(process.env.XDG_STATE_HOME!, `tarsier/rollback/${name}.jsonl`);
    const text = released(`rollback-after-${mishap}.jsonl`)
      .replaceAll('{place}', place)
      .replace('"{born}"', String(fs.statSync(folder).birthtimeMs));
    fs.mkdirSync(dirname(record), { recursive: true });
    fs.writeFileSync(record, text);
    return { place, folder, top, record };
  }

  test('is rolled back by the command', () => {
    const { place, folder, record } = unfinished();
    expect(tarsier(['rollback', folder]).status).toBe(0);
    expect(treeOf(place)).toEqual({ neighbour: 'mine' });
    expect(fs.existsSync(record)).toBe(false);
  });

  test('is offered by the window, whose rollback spares the user’s work', async () => {
    const { folder, top } = unfinished();
    makeTree(top, { a: 'edited', notes: 'added' });
    const window = newWindow();
    const offered = await window.call('unfinishedExtractions', undefined);
    expect(offered).toMatchObject([{ folder, canRollBack: true, isNewFolder: true }]);
    const kept = await window.call('rollBack', { folder });
    expect(kept.first.map(({ path }) => path).sort()).toEqual(['top/a', 'top/notes']);
    expect(treeOf(top)).toEqual({ a: 'edited', notes: 'added' });
  });

  test('lets the window keep the whole files', async () => {
    const { folder, top, record } = unfinished();
    await newWindow().call('keepFiles', { folder });
    expect(treeOf(top)).toEqual(treeOf(makeTree(scratch(), WHOLE)));
    expect(fs.existsSync(record)).toBe(false);
  });
});

test('whatever read its exported report can read today’s', async () => {
  needs(LINUX);
  const archive = join(scratch(), 'faulty.tar');
  fs.writeFileSync(archive, FAULTY);
  const window = newWindow();
  await window.open(archive);
  await window.call('setExpectedRoot', { root: 'p' });
  await window.scanned();
  const path = join(scratch(), 'report.json');
  await window.call('exportReport', { path, format: 'json' });

  const report = JSON.parse(fs.readFileSync(path, 'utf8'));
  const { findings, ...head } = JSON.parse(released('report.json'));
  expect(report).toMatchObject(head);
  const wording = { message: expect.any(String), advice: expect.any(String) };
  for (const finding of findings)
    expect(report.findings).toContainEqual(expect.objectContaining({ ...finding, ...wording }));
});
