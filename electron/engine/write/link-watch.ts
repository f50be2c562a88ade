import type { Notice } from '../../../shared/notice.js';
import { quotedName, toText } from '../base/byte-string.js';
import type { Header } from '../model/header.js';
import { LinkResolver } from '../model/link-resolver.js';
import { normalised } from '../model/path.js';
import { PathTree } from '../model/path-tree.js';

/** Finds the hard links in a new archive that name no file in it, and so have no content. */
export class LinkWatch {
  private readonly links = new LinkResolver(new PathTree());
  private readonly paths = new Map<number, Pick<Header, 'path' | 'linkTarget'>>();
  private count = 0;

  add({ path, type, linkTarget }: Header): void {
    const entry = this.count++;
    this.links.add(this.links.tree.add(normalised(path)), entry, { type, linkTarget });
    if (this.links.settledOriginOf(entry) === undefined)
      this.paths.set(entry, { path, linkTarget });
  }

  /** Gives a notice for each link without content. It must be asked after the last entry. */
  *notices(): Generator<Notice> {
    for (const [entry, { path, linkTarget }] of this.paths) {
      if (this.links.originOf(entry) !== undefined) continue;
      const message = `It is a hard link to ${quotedName(linkTarget)}, which is not in the archive, so it has no content.`;
      yield { kind: 'lost', path: toText(path), message };
    }
  }
}
