import { byteString, type ByteString } from '../../base/byte-string.js';
import { folderOf, hasRoot, normalised, withoutRoot } from '../../model/path.js';
import { LinkGraph, type Symlink } from '../../model/symlinks.js';
import type { Catalogue } from '../../read/catalogue.js';
import type { PortableLayout } from './portable-layout.js';
import { portableName } from './portable-names.js';

/** An archive's symbolic links, as a portable copy can have them. */
export class PortableLinks {
  /** By entry, the links that stay inside the archive. Their targets are all relative. */
  private readonly inside = new Map<number, Symlink>();
  private readonly graph: LinkGraph;

  /** An absolute target is taken to mean the archive's own file, if it has one of that name. */
  constructor(
    private readonly catalogue: Catalogue,
    targets: ReadonlyMap<number, ByteString>,
  ) {
    const { tree } = catalogue;
    const anchored: Symlink[] = [];
    for (const [entry, stored] of targets) {
      const path = tree.pathOf(catalogue.nodeOf(entry));
      const isAbsolute = hasRoot(stored, 'posix');
      const target = isAbsolute ? relativeTo(folderOf(path), stored) : stored;
      const link = { path, target };
      this.inside.set(entry, link);
      if (isAbsolute) anchored.push(link);
    }
    const real = [...this.inside].filter(([entry]) => !catalogue.isFolder(catalogue.nodeOf(entry)));
    this.graph = new LinkGraph(new Map(real).values(), 'posix');

    const dangling = new Set(
      anchored.filter(({ path, target }) => this.nodeAt(folderOf(path), target) === undefined),
    );
    for (const [entry, link] of this.inside) {
      if (dangling.has(link) || this.graph.symlinkLeadsOutside(link)) this.inside.delete(entry);
    }
  }

  leadsOutside(entry: number): boolean {
    return !this.inside.has(entry);
  }

  /** By entry, each link's target in the copy: the same steps, under their new names. */
  retarget(layout: PortableLayout): Map<number, ByteString> {
    const links = new Map<number, Symlink>();
    for (const [entry, link] of this.inside) {
      links.set(entry, { path: layout.pathOfEntry(entry), target: this.renamed(link, layout) });
    }
    // New names and missing links change where a target leads, and Windows follows one its own way.
    for (let before = -1; links.size !== before;) {
      before = links.size;
      const graphs = [
        new LinkGraph(links.values(), 'posix'),
        new LinkGraph(links.values(), 'windows'),
      ];
      for (const [entry, link] of links) {
        if (graphs.some((graph) => graph.symlinkLeadsOutside(link))) links.delete(entry);
      }
    }
    return new Map([...links].map(([entry, { target }]) => [entry, target]));
  }

  private renamed({ path, target }: Symlink, layout: PortableLayout): ByteString {
    const { tree } = this.catalogue;
    let at = tree.find(folderOf(path));
    const steps = target.split('/').map((step) => {
      if (step === '' || step === '.') return step;
      const name = byteString(step);
      const child = at === undefined ? undefined : tree.findChild(at, name);
      at = at === undefined ? undefined : this.nodeAt(tree.pathOf(at), name);
      if (step === '..') return step;
      return child === undefined ? portableName(name) : layout.nameOf(child);
    });
    return byteString(steps.join('/'));
  }

  private nodeAt(folder: ByteString, target: ByteString): number | undefined {
    const end = this.graph.resolve(folder, target);
    if (typeof end === 'string') return undefined;
    return this.catalogue.tree.find(end.path);
  }
}

/** An absolute target as seen from `folder`, with the archive's top level for the root. */
function relativeTo(folder: ByteString, absolute: ByteString): ByteString {
  const from = folder === '' ? [] : folder.split('/');
  const to = normalised(withoutRoot(absolute, 'posix')).split('/').filter(Boolean);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const steps = [...from.slice(shared).map(() => '..'), ...to.slice(shared)];
  return byteString(steps.join('/') || '.');
}
