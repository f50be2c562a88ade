import fs from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const PROJECT = join(import.meta.dirname, '../..');

const sources = ['electron', 'renderer', 'shared'].flatMap((top) =>
  fs
    .readdirSync(join(PROJECT, top), { recursive: true, encoding: 'utf8' })
    .map((file) => `${top}/${file.replaceAll('\\', '/')}`)
    .filter((file) => /\.tsx?$/.test(file)),
);

/** By source file, those that it imports in any way: for their types, or on demand. */
const imports = new Map(
  sources.map((file) => {
    const { importedFiles } = ts.preProcessFile(fs.readFileSync(join(PROJECT, file), 'utf8'));
    const stems = importedFiles.map(({ fileName }) =>
      posix.join(file, '..', fileName).replace(/\.js$/, ''),
    );
    return [file, sources.filter((other) => stems.includes(other.replace(/\.tsx?$/, '')))];
  }),
);

function circlesIn(graph: Map<string, string[]>) {
  const circles: string[] = [];
  const done = new Set<string>();
  const visit = (file: string, way: string[]) => {
    if (way.includes(file)) circles.push([...way.slice(way.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) for (const next of graph.get(file)!) visit(next, [...way, file]);
    done.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

test('no file imports itself by way of others', () => {
  expect(circlesIn(imports)).toEqual([]);
  const spoiled = new Map(imports).set('shared/failure.ts', ['electron/cli/index.ts']);
  expect(circlesIn(spoiled)).not.toEqual([]);
});

test('the command and the worker enter the engine through at most 30 files', () => {
  const entered = new Set(
    [...imports]
      .flatMap(([file, targets]) => (/^electron\/(cli|worker)\//.test(file) ? targets : []))
      .filter((target) => target.startsWith('electron/engine/')),
  );
  expect(entered).toContain('electron/engine/verbs/list/index.ts');
  expect(entered.size).toBeLessThanOrEqual(30);
});
