import type { Notice } from '../../../shared/notice.js';
import { byteString, type ByteString, fromText, toText } from '../base/byte-string.js';
import { Column } from '../base/column.js';
import type { EntrySource, Header, StoredHeader } from '../model/header.js';
import { unspelled } from '../model/name.js';
import { folderOf, hasParentComponent, normalised } from '../model/path.js';
import { PathTree } from '../model/path-tree.js';

export interface SelectOptions {
  /** Only these entries, and what lies beneath them. */
  readonly paths?: readonly string[] | undefined;
  /** Drop this many leading components of each name. As in GNU tar, a leading `./` is one. */
  readonly stripComponents?: number | undefined;
  readonly onNotice?: ((notice: Notice) => void) | undefined;
}

type Stored = EntrySource<StoredHeader>;

/**
 * The chosen entries of an archive, under their shortened names. Where a chosen hard link's file
 * is not chosen, a second pass fetches that file and gives it the link's name.
 */
export class Selection implements EntrySource {
  /** The paths that were asked for, each with the ways in which it was given. */
  private readonly wanted = new Map<ByteString, string[]>();
  private readonly unmatched = new Set<string>();
  /** In bytes. No longer path need be looked up. */
  private readonly longestWanted: number = 0;
  private readonly tree = new PathTree();
  /**
   * For a path, one more than the index of the entry that holds its content; or, for a link that
   * came before its file, minus the node of that file.
   */
  private readonly holders = new Column(Float64Array);
  /** For a path, whether an entry was handed out for it. */
  private readonly handedOut = new Column(Uint8Array);
  /** Chosen hard links that could not be handed out at once, by their own path. */
  private readonly postponed = new Map<number, { link: Header; target: number; holder: number }>();
  private rest: AsyncGenerator<Header, undefined> | undefined;

  constructor(
    private source: Stored,
    private readonly reopen: () => Promise<Stored>,
    private readonly options: SelectOptions,
  ) {
    for (const given of options.paths ?? []) {
      const path = normalised(fromText(given));
      // A name that cannot be typed is given as a listing spells it.
      for (const key of new Set([path, unspelled(path)]))
        this.wanted.set(key, [...(this.wanted.get(key) ?? []), given]);
      this.unmatched.add(given);
      this.longestWanted = Math.max(this.longestWanted, path.length);
    }
  }

  /** The paths that matched nothing, once all entries have been read. */
  get missing(): string[] {
    return [...this.unmatched];
  }

  async next(): Promise<Header | undefined> {
    while (this.rest === undefined) {
      const stored = await this.source.next();
      if (stored === undefined) this.rest = this.postponedLinks();
      const header = stored && this.choose(stored);
      if (header !== undefined) return header;
    }
    return (await this.rest.next()).value;
  }

  read(): Promise<Buffer | undefined> {
    return this.source.read();
  }

  close(): Promise<void> {
    return this.source.close();
  }

  private choose(stored: StoredHeader): Header | undefined {
    const node = this.tree.add(normalised(stored.path));
    const target =
      stored.type === 'hardlink' ? this.tree.add(normalised(stored.linkTarget)) : undefined;
    if (target === node) return undefined;
    const holder = target === undefined ? stored.index + 1 : this.holders.get(target) || -target;
    this.holders.set(node, holder);
    if (!this.isWanted(stored.path)) return undefined;

    const path = this.stripped(stored.path);
    if (path === undefined) {
      const message = 'Nothing is left of its name once the leading folders are stripped.';
      if (stored.type !== 'directory')
        this.options.onNotice?.({ kind: 'skipped', path: toText(stored.path), message });
      return undefined;
    }
    this.postponed.delete(node);
    const linkTarget =
      target === undefined
        ? stored.linkTarget
        : (this.stripped(stored.linkTarget) ?? stored.linkTarget);
    const header = { ...stored, path, linkTarget };
    const mustWait = target !== undefined && this.handedOut.get(target) === 0;
    this.handedOut.set(node, Number(!mustWait));
    if (!mustWait) return header;
    this.postponed.set(node, { link: header, target, holder });
    return undefined;
  }

  private async *postponedLinks(): AsyncGenerator<Header, undefined> {
    const byIndex = new Map<number, Header[]>();
    for (const { link, target, holder } of this.postponed.values()) {
      // A link that came before its file has learned of it since, or points to nothing.
      const index = this.finalHolder(holder) - 1;
      const isTargetChosen = this.handedOut.get(target) === 1 || this.postponed.has(target);
      if (index < 0 || (holder < 0 && isTargetChosen)) yield link;
      else if (byIndex.get(index)?.push(link) === undefined) byIndex.set(index, [link]);
    }
    if (byIndex.size === 0) return;

    await this.source.close();
    this.source = await this.reopen();
    for (let stored; byIndex.size > 0 && (stored = await this.source.next()) !== undefined;) {
      const [first, ...others] = byIndex.get(stored.index) ?? [];
      byIndex.delete(stored.index);
      if (first === undefined) continue;
      yield { ...stored, path: first.path };
      for (const link of others) yield { ...link, linkTarget: first.path };
    }
  }

  /** Follows links that came before their file, each only once. */
  private finalHolder(holder: number): number {
    const passed: number[] = [];
    let final = holder;
    while (final < 0) {
      const node = -final;
      passed.push(node);
      final = this.holders.get(node);
      // A chain that meets itself finds this, and so leads nowhere.
      this.holders.set(node, 0);
    }
    for (const node of passed) this.holders.set(node, final);
    return final;
  }

  private isWanted(path: ByteString): boolean {
    let isWanted = this.options.paths === undefined;
    for (let at = normalised(path); this.wanted.size > 0; at = folderOf(at)) {
      const match = at.length > this.longestWanted ? undefined : this.wanted.get(at);
      isWanted ||= match !== undefined;
      for (const given of match ?? []) this.unmatched.delete(given);
      if (at === '') break;
    }
    return isWanted;
  }

  /** An unsafe name stays unsafe, so that it is judged as the report judged it. */
  private stripped(path: ByteString): ByteString | undefined {
    const count = this.options.stripComponents ?? 0;
    if (count === 0 || hasParentComponent(path)) return path;
    const rest = path.split('/').filter(Boolean).slice(count).join('/');
    return rest === '' ? undefined : byteString(path.startsWith('/') ? `/${rest}` : rest);
  }
}
