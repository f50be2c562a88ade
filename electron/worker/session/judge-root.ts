// This file runs the tarbomb check again when the user names the top-level folder that they expect.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { fromText } from '../../engine/base/index.js';
import { TARBOMB, TarbombCheck } from '../../engine/checks/index.js';
import { makeHeader } from '../../engine/model/index.js';
import { FindingList, type IndexedArchive } from '../../engine/read/index.js';

const SLICE = 4096;

/** Replaces the tarbomb findings, all at once, unless the question goes stale on the way. */
export async function judgeRoot(
  { index, findings }: IndexedArchive,
  root: string | undefined,
  isStale: () => boolean,
): Promise<boolean> {
  const check = new TarbombCheck(root === undefined ? undefined : fromText(root), index.tree);
  const { code, severity, advice } = TARBOMB;
  const list = new FindingList({ check: 'tarbomb', code, severity, advice });
  for (let entry = 0; entry < index.entries.count; entry++) {
    if (entry % SLICE === 0) await nextTurn();
    if (isStale()) return false;
    const header = makeHeader({ path: index.storedPath(entry), type: index.entries.typeOf(entry) });
    for (const found of check.inspect(header, entry)) list.add(found);
  }
  for (const found of check.finish()) list.add(found);
  findings.replace(list);
  return true;
}
