import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byteString } from '../../../electron/engine/base/byte-string.js';
import { LookAlikes } from '../../../electron/engine/checks/look-alikes.js';
import { PathTree } from '../../../electron/engine/model/path-tree.js';

test('each path is given the first that differs from it only in case', () => {
  const path = fc.array(fc.constantFrom('a', 'A', 'ab', 'Ab', 'aB'), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(fc.array(path, { maxLength: 40, size: 'max' }), (paths) => {
    const tree = new PathTree();
    const lookAlikes = new LookAlikes(tree);
    const firsts = new Map<string, number>();
    // The tree may already hold paths that are met later.
    for (const names of paths.toReversed().slice(0, 5)) tree.add(byteString(names.join('/')));
    for (const prefix of paths.flatMap((names) =>
      names.map((_, end) => names.slice(0, end + 1).join('/')),
    )) {
      const node = tree.add(byteString(prefix));
      if (lookAlikes.hasMet(node)) continue;
      const first = firsts.get(prefix.toLowerCase());
      expect(lookAlikes.meet(node, tree.nameOf(node))).toBe(first);
      firsts.set(prefix.toLowerCase(), first ?? node);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
