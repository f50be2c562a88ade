import { posix } from 'node:path';
import type { Finding } from '../../../shared/finding.js';
import { byteString, type ByteString, quotedName } from '../base/byte-string.js';
import { Column } from '../base/column.js';
import type { Header } from '../model/header.js';
import { hasParentComponent, isWithin, normalised } from '../model/path.js';
import { PathTree, ROOT } from '../model/path-tree.js';
import { type Check, finding, type FindingKind, NO_FINDINGS, type Subject } from './rule.js';

export const TARBOMB: FindingKind = {
  code: 'tarbomb',
  severity: 'warning',
  title: 'Items outside one top-level folder',
  advice: 'Extract into a new folder, as Tarsier does, or pack everything inside one folder.',
};

/** Names the file in which macOS keeps the attributes of `name`. */
function companionOf(name: ByteString): ByteString {
  return byteString(`._${name}`);
}

/** Gives the top-level names that an archive can have while `root` is still its one folder. */
export function namesOfRoot(root: ByteString): ByteString[] {
  return [root, companionOf(root), companionOf(byteString('.'))];
}

/** Gives the one name among these, not counting its macOS companions. */
export function loneName(names: readonly ByteString[]): ByteString | undefined {
  // There are two companions at most.
  return names
    .slice(0, 3)
    .find((name) => names.every((other) => namesOfRoot(name).includes(other)));
}

/** Checks whether extracting would scatter files. Each stray top-level name is reported once. */
export class TarbombCheck implements Check {
  private readonly expected: ByteString | undefined;
  private root: ByteString | undefined;
  private readonly seen = new Column(Uint8Array);
  /** Holds the top-level `._` files that came before the root was known. */
  private readonly undecided = new Map<ByteString, Subject>();

  /** Without an `expected` folder, the first top-level name is taken for the root. */
  constructor(
    expected?: ByteString,
    private readonly tree = new PathTree(),
  ) {
    this.root = this.expected = expected === undefined ? undefined : normalised(expected);
  }

  inspect(header: Header, index: number): readonly Finding[] {
    const stored = normalised(header.path);
    const path = hasParentComponent(stored)
      ? normalised(byteString(posix.normalize(stored)))
      : stored;
    if (path === '' || path === '._.') return NO_FINDINGS;
    if (this.root !== undefined && this.belongs(path, header, this.root)) return NO_FINDINGS;

    const top = byteString(path.split('/', 1)[0] ?? path);
    const node = this.tree.addChild(ROOT, top);
    if (this.seen.get(node) === 1) return NO_FINDINGS;
    this.seen.set(node, 1);
    const subject = { path: header.path, index };
    if (this.root !== undefined) return [this.stray(top, subject, this.root)];
    if (path === top && top.startsWith('._')) this.undecided.set(top, subject);
    else this.root = top;
    return NO_FINDINGS;
  }

  finish(): readonly Finding[] {
    const root = this.root ?? [...this.undecided.keys()][0];
    if (root === undefined) return NO_FINDINGS;
    return [...this.undecided]
      .filter(([name]) => name !== root && name !== companionOf(root))
      .map(([name, subject]) => this.stray(name, subject, root));
  }

  private belongs(path: ByteString, { type }: Header, root: ByteString): boolean {
    // The expected folder, and any folder above it, must really be folders.
    if (this.expected !== undefined && isWithin(root, path)) return type === 'directory';
    return isWithin(path, root) || path === companionOf(root);
  }

  private stray(name: ByteString, subject: Subject, root: ByteString): Finding {
    const message =
      this.expected === undefined
        ? `${quotedName(name)} lies beside ${quotedName(root)}, so other tools would scatter both into the current folder.`
        : `It lies outside the folder ${quotedName(root)}, so other tools would put it in the current folder.`;
    return finding('tarbomb', TARBOMB, message, subject);
  }
}
