// Turns what the New Archive dialog has gathered into what the engine packs.
import { basename } from 'node:path';
import type { Contents } from '../../../shared/ipc/create-calls.js';
import { addNotice, type NoticeSample } from '../../../shared/notice-sample.js';
import { fromText } from '../../engine/base/index.js';
import { whyNoSystemCalls } from '../../engine/io/index.js';
import type { PackItem, PackOptions } from '../../engine/write/index.js';

export function itemsOf({ paths }: Contents): PackItem[] {
  return paths.map((source) => ({ source: fromText(source), name: fromText(basename(source)) }));
}

/** A backup holds what this system can tell of a file, and a note says what it cannot. */
export function packOptions(contents: Contents, notices: NoticeSample): PackOptions {
  const { root, excludeLitter, gitignore, patterns, preserve, followLinks, xattrs, sparse } =
    contents;
  const lack = xattrs === true || sparse === true ? whyNoSystemCalls() : undefined;
  if (lack !== undefined) {
    const message = `Extended attributes and holes are not stored: they need system calls, and ${lack}.`;
    addNotice(notices, { kind: 'note', path: '', message });
  }
  return {
    root,
    excludeLitter,
    gitignore,
    exclude: patterns,
    preserve,
    followLinks,
    ...(lack === undefined && { xattrs, sparse }),
    onNotice: (notice) => addNotice(notices, notice),
  };
}
