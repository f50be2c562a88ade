import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromText } from '../../../../electron/engine/base/byte-string.js';
import { makeHeader, NO_RECORDS } from '../../../../electron/engine/model/header.js';
import { ArchiveIndex } from '../../../../electron/engine/read/indexed/archive-index.js';
import { Findings } from '../../../../electron/engine/read/indexed/findings.js';
import { IndexSource } from '../../../../electron/worker/session/browse/tree-source.js';
import { TreeView } from '../../../../electron/worker/session/browse/tree-view.js';

const BY_NAME = { sort: 'name', descending: false, filter: '' } as const;

/** Entries are paths, with a slash for a folder, or headers. */
function treeOf(entries) {
  const index = new ArchiveIndex();
  const tree = new TreeView(new IndexSource(index, new Findings(index)));
  const add = (more) => {
    for (const entry of more) {
      const { path, ...rest } = typeof entry === 'string' ? { path: entry } : entry;
      const type = path.endsWith('/') ? 'directory' : 'file';
      const header = makeHeader({ type, ...rest, path: fromText(path.replace(/\/$/, '')) });
      index.add({ ...header, format: 'ustar', headerOffset: 0, inheritedPax: NO_RECORDS });
    }
  };
  add(entries);
  const places = (view = {}) => tree.arrange({ ...BY_NAME, ...view }).places(0, Infinity);
  const pathOf = ({ node }) => tree.source.row(node).path;
  return {
    index,
    tree,
    add,
    places,
    paths: (view = {}) => places(view).map(pathOf),
    matches: (filter) =>
      places({ filter })
        .filter(({ isContext }) => !isContext)
        .map(pathOf),
  };
}

describe('order', () => {
  test('is natural, without regard to case or accents, with folders first', () => {
    const names = ['z', 'a2', 'A10', 'b', 'Éclair', 'f', 'v1.9', 'v1.10', 'арбуз', 'Банан'];
    const { paths } = treeOf(names.map((name) => (name === 'z' ? 'z/' : name)).reverse());
    expect(paths()).toEqual(names);
    expect(paths({ descending: true })).toEqual(['z', ...names.slice(1).reverse()]);
  });

  test('is the same in a huge folder, however its names arrive', () => {
    const part = fc.constantFrom(
      'a',
      'B',
      '-',
      '.x',
      '0',
      '00',
      '7',
      '12',
      '99999999999999999999',
      'long-stem-',
    );
    const name = fc.array(part, { minLength: 1, maxLength: 8 }).map((parts) => parts.join(''));
    const random = fc.sample(name, { seed: 1, numRuns: 5000 });
    const names = [...random, ...random.slice(0, 700).map((it) => 'alike'.repeat(12) + it)];
    // Padded numbers sort as text; a digit sorts against anything else as a zero does.
    const key = (text) => text.toLowerCase().replace(/\d+/g, (run) => run.padStart(200, '0'));
    const expected = names.map(key).sort();

    expect(treeOf(names).paths().map(key)).toEqual(expected);
    const growing = treeOf([]);
    for (const [start, end] of [[0, 1], [1, 900], [900, 903], [903]]) {
      growing.add(names.slice(start, end));
      growing.paths();
    }
    expect(growing.paths()).toEqual(treeOf(names).paths());
  });

  test.for([
    ['size', [5, 2 ** 40 + 1, 0, 2 ** 40, 5]],
    ['mtime', [0, 2 ** 35, -(2 ** 33), 1, 0]],
    ['mode', [0o644, 0o4755, 0o400, 0o755, 0o644]],
    ['uname', ['b', 'u10', 'a', 'u9', 'b']],
    ['linkTarget', ['a', 'x10', '', 'x9', 'a']],
  ])('by %s goes by name among equals', ([field, values]) => {
    const { paths } = treeOf(
      values.map((value, at) => ({ path: 'abcde'[at], [field]: value })).reverse(),
    );
    const sort = field === 'uname' ? 'owner' : field;
    expect(paths({ sort }).join('')).toBe('caedb');
    expect(paths({ sort, descending: true }).join('')).toBe('bdaec');
  });
});

describe('the filter', () => {
  const FILES = [
    'p/Docs/Résumé.md',
    'p/docs/api/x.md',
    'p/src/[id].tsx',
    'p/src/main.c',
    'p/src/.c',
    'p/c++/a(1)',
  ];
  test.for([
    ['MAIN', ['p/src/main.c']],
    ['resume', ['p/Docs/Résumé.md']],
    ['*.c', ['p/src/.c', 'p/src/main.c']],
    ['?.md', ['p/docs/api/x.md']],
    ['m*.{c,h}', ['p/src/main.c']],
    ['docs/*.md', ['p/Docs/Résumé.md']],
    ['docs/**/x.*', ['p/docs/api/x.md']],
    ['{src/main,api/x}.*', ['p/docs/api/x.md', 'p/src/main.c']],
    ['src/ma', ['p/src/main.c']],
    ['./p/src/m*', ['p/src/main.c']],
    ['/src/m*', []],
    ['c/', ['p/c++', 'p/Docs', 'p/docs', 'p/src']],
    ['[id]', ['p/src/[id].tsx']],
    ['a(1', ['p/c++/a(1)']],
    ['tsxmain', []],
  ])('%s', ([filter, expected]) => {
    expect(treeOf(FILES).matches(filter)).toEqual(expected);
  });

  test('takes anything that can be typed', () => {
    const { tree, paths } = treeOf(FILES);
    const filter = fc.string({ unit: fc.constantFrom(...'*?[]{}()!@+|\\/,.-a^$'), minLength: 1 });
    fc.assert(
      fc.property(filter, (filter) => void expect(paths({ filter })).toHaveLength(tree.total)),
      { seed: 1, numRuns: 3000 },
    );
  });

  test('shows the way to each match, and a matching folder opens to all it holds', () => {
    const { index, tree, paths, add } = treeOf(FILES);
    expect(paths({ filter: 'api' })).toEqual(['p', 'p/docs', 'p/docs/api']);
    tree.setOpen(index.find('p/docs/api'), true);
    add(['p/rapid']);
    expect(paths({ filter: 'api' })).toEqual([
      'p',
      'p/docs',
      'p/docs/api',
      'p/docs/api/x.md',
      'p/rapid',
    ]);
    expect(tree.matches).toBe(2);
    expect([...tree.nodes(0, tree.total)].map((node) => index.nameOf(node))).toEqual([
      'api',
      'x.md',
      'rapid',
    ]);
    expect(paths()).toEqual(['p', 'p/c++', 'p/Docs', 'p/docs', 'p/src', 'p/rapid']);
  });
});

test('only a single root opens by itself, and stays closed once it is closed', () => {
  expect(treeOf(['a/x', 'b/y']).paths()).toEqual(['a', 'b']);
  const { index, tree, paths, add } = treeOf(['a/b/x']);
  expect(paths()).toEqual(['a', 'a/b']);
  tree.setOpen(index.find('a'), false);
  add(['a/y']);
  expect(paths()).toEqual(['a']);
});

test('counts, pages and positions agree, whatever is added, opened, filtered or revealed', () => {
  const path = fc.array(fc.constantFrom('a', 'b', 'ab', 'c'), { minLength: 1, maxLength: 4 });
  const step = fc.record({
    added: fc.array(
      path.map((names) => names.join('/')),
      { maxLength: 5 },
    ),
    filter: fc.constantFrom('', '', 'a', 'a', 'c', 'b/*'),
    node: fc.nat(),
    action: fc.constantFrom('open', 'close', 'open all', 'reveal'),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      const { index, tree, add, places } = treeOf([]);
      for (const { added, filter, node, action } of steps) {
        add(added);
        places({ filter });
        if (action === 'reveal') tree.reveal(node % index.nodeCount);
        else tree.setOpen(node % index.nodeCount, action !== 'close', action === 'open all');

        const all = places({ filter });
        expect(all.map(({ position }) => position)).toEqual([...Array(tree.total).keys()]);
        for (const place of all) {
          expect(tree.positionOf(place.node)).toBe(place.position);
          expect(tree.places(place.position, 3)).toEqual(
            all.slice(place.position, place.position + 3),
          );
          expect(all[place.position + 1]?.level > place.level).toBe(place.isOpen === true);
        }
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
