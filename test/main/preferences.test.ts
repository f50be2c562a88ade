import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Preferences } from '../../electron/main/preferences.js';

let folder: string;
let file: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'tarsier-'));
  file = join(folder, 'preferences.json');
});

afterEach(() => {
  rmSync(folder, { recursive: true });
});

function rememberAFile() {
  const preferences = new Preferences(file);
  preferences.update({ recent: ['/a.tar'] });
  preferences.flush();
  return preferences;
}

test('what is saved is there on the next run, with a version', () => {
  rememberAFile();
  expect(new Preferences(file).current).toMatchObject({ version: 1, recent: ['/a.tar'] });
  expect(readdirSync(folder)).toEqual(['preferences.json']);
});

test('a file from before destinations were remembered opens whole, and keeps its version', () => {
  const released = {
    version: 1,
    window: { width: 900, height: 600, maximized: true },
    recent: ['/a.tar', '/b.tgz'],
    layout: { inspector: 320 },
  };
  writeFileSync(file, JSON.stringify(released));
  const preferences = new Preferences(file);
  expect(preferences.current).toEqual({ ...released, destinations: [] });
  preferences.update({ destinations: ['/out'] });
  preferences.flush();
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({ ...released, destinations: ['/out'] });
});

test.each(['{"version":1,"rec', '{"version":1,"recent":7}', ''])('%j is set aside', (text) => {
  writeFileSync(file, text);
  rememberAFile();
  const aside = readdirSync(folder).find((name) => name.includes('damaged'))!;
  expect(readFileSync(join(folder, aside), 'utf8')).toBe(text);
  expect(new Preferences(file).current.recent).toEqual(['/a.tar']);
});

test('a file from a newer release is left as it is', () => {
  const text = '{"version":2,"recent":{"pinned":[]}}';
  writeFileSync(file, text);
  expect(rememberAFile().current.recent).toEqual(['/a.tar']);
  expect(readFileSync(file, 'utf8')).toBe(text);
});
