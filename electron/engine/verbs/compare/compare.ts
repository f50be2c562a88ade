import type { Difference, DifferingField, Version } from '../../../../shared/difference.js';
import { countOf, formatDateTime } from '../../../../shared/format.js';
import { byteString, type ByteString, NO_NAME, toText } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { asPass, type JobOptions, Pace } from '../../base/job.js';
import { hasContent } from '../../model/header.js';
import { joined } from '../../model/path.js';
import { type PathTree, ROOT } from '../../model/path-tree.js';
import type { ReadOptions } from '../../read/archive-reader.js';
import type { ArchiveInput } from '../../read/archive-source.js';
import type { IndexCache } from '../../read/indexed/cache.js';
import { align } from './alignment.js';
import { Snapshot, type Traits } from './snapshot.js';

/** An archive or a folder, with how to read it. */
export interface Side extends Omit<ReadOptions, keyof JobOptions | 'salvage'> {
  readonly input: ArchiveInput;
  /** For line diffs that are asked for one by one: a large archive is then read by its index. */
  readonly cache?: IndexCache | undefined;
  /** Rewords a failure to read this side. */
  readonly explain?: ((error: unknown) => never) | undefined;
}

export interface CompareOptions extends JobOptions {
  /** Whether times count. By default they do between archives, and not against a folder. */
  readonly times?: boolean | undefined;
  /** The same for owners. */
  readonly owners?: boolean | undefined;
  /** Permissions count by default. */
  readonly modes?: boolean | undefined;
}

/** One name, with its node on each side that has it. */
interface Pair {
  readonly path: ByteString;
  readonly before: number | undefined;
  readonly after: number | undefined;
}

/** Two archives or folders, as they would be once extracted: order and compression do not count. */
export class Comparison {
  /** The top-level folders that were lined up with the other side; empty where none had to be. */
  readonly roots: readonly [string, string];

  private readonly top: Pair;
  private readonly traitsThatCount: readonly (keyof Traits)[];
  private readonly timesCount: boolean;
  private readonly pace: Pace;
  private visited = 0;

  private constructor(
    private readonly before: Snapshot,
    private readonly after: Snapshot,
    options: CompareOptions,
  ) {
    const [from, to] = align(before.catalogue, after.catalogue);
    this.top = { path: NO_NAME, before: from, after: to };
    this.roots = [
      toText(before.catalogue.tree.pathOf(from)),
      toText(after.catalogue.tree.pathOf(to)),
    ];

    const areArchives = before.folder === undefined && after.folder === undefined;
    const { times = areArchives, owners = areArchives, modes = true } = options;
    this.timesCount = times;
    this.traitsThatCount = [
      'linkTarget',
      'device',
      ...(modes ? (['mode'] as const) : []),
      ...(owners ? (['uid', 'gid', 'uname', 'gname'] as const) : []),
      // Node cannot read those of a file on disk.
      ...(areArchives ? (['xattrs'] as const) : []),
    ];
    const total = before.catalogue.tree.size + after.catalogue.tree.size;
    this.pace = new Pace(options, () => ({
      done: this.visited,
      total,
      bytes: 0,
      entries: this.visited,
    }));
  }

  /** Reads both sides once. */
  static async of(before: Side, after: Side, options: CompareOptions = {}): Promise<Comparison> {
    const take = (
      { input, explain, ...reading }: Side,
      from: number,
      to: number,
    ): Promise<Snapshot> =>
      Snapshot.take(input, {
        ...reading,
        ...asPass(options, from, to),
        onNotice: reading.onNotice,
      }).catch(explain);
    return new Comparison(
      await take(before, 0, 0.45),
      await take(after, 0.45, 0.9),
      asPass(options, 0.9, 1),
    );
  }

  /** Sorted by path, each folder before its contents. */
  async *differences(): AsyncGenerator<Difference> {
    const { top, pace } = this;
    const [before, after] = [
      new Children(this.before.catalogue.tree),
      new Children(this.after.catalogue.tree),
    ];
    // What lies beside a root that was lined up has no counterpart.
    const beside = (children: Children, root: number | undefined): [ByteString, number][] =>
      root === ROOT ? [] : [...children.of(ROOT)].filter(([, node]) => node !== root);
    const waiting: Pair[] = [
      ...beside(after, top.after).map(([path, node]) => ({ path, before: undefined, after: node })),
      ...beside(before, top.before).map(([path, node]) => ({
        path,
        before: node,
        after: undefined,
      })),
      top,
    ];

    for (let pair; (pair = waiting.pop()) !== undefined;) {
      if (pace.due()) await pace.pause();
      this.visited += Number(pair.before !== undefined) + Number(pair.after !== undefined);
      const difference = await this.differenceOf(pair);
      if (difference !== undefined) yield difference;
      const [old, current] = [before.of(pair.before), after.of(pair.after)];
      if (old.size + current.size === 0) continue;
      for (const name of [...new Set([...old.keys(), ...current.keys()])].sort().reverse()) {
        waiting.push({
          path: joined(pair.path, name),
          before: old.get(name),
          after: current.get(name),
        });
      }
    }
  }

  private async differenceOf({ path, before, after }: Pair): Promise<Difference | undefined> {
    const isInBoth = before !== undefined && after !== undefined;
    const fields = isInBoth ? await this.fieldsThatDiffer(before, after) : [];
    if (isInBoth && fields.length === 0) return undefined;
    return {
      change: isInBoth ? 'changed' : before === undefined ? 'added' : 'removed',
      path: toText(path || byteString('.')),
      fields,
      before: before === undefined ? undefined : versionOf(this.before, before, fields),
      after: after === undefined ? undefined : versionOf(this.after, after, fields),
    };
  }

  private async fieldsThatDiffer(oldNode: number, newNode: number): Promise<DifferingField[]> {
    const { before, after, pace } = this;
    const [old, current] = [originAt(before, oldNode), originAt(after, newNode)];
    const type = typeOf(before, old);
    if (type !== typeOf(after, current)) return ['type'];
    // Nothing is known of a folder that is only implied.
    if (old === undefined || current === undefined) return [];

    const [oldTraits, newTraits] = [before.traitsOf(old), after.traitsOf(current)];
    const fields: DifferingField[] = this.traitsThatCount.filter((trait) => {
      const [a, b] = [oldTraits?.[trait], newTraits?.[trait]];
      // An archive need not name its owners.
      return a !== b && !((trait === 'uname' || trait === 'gname') && (a === '' || b === ''));
    });
    if (this.timesCount && !isSameTime(before, old, after, current)) fields.push('mtime');
    const hasSameContent =
      !hasContent(type) ||
      (before.sizes.get(old) === after.sizes.get(current) &&
        (await before.digestOf(old, pace)).equals(await after.digestOf(current, pace)));
    return hasSameContent ? fields : ['content', ...fields];
  }
}

/** Most formats hold whole seconds, so a fraction counts only against another fraction. */
function isSameTime(before: Snapshot, old: number, after: Snapshot, current: number): boolean {
  const [a, b] = [before.nanos.get(old), after.nanos.get(current)];
  return before.times.get(old) === after.times.get(current) && (a === b || a === 0 || b === 0);
}

function originAt({ catalogue }: Snapshot, node: number): number | undefined {
  const entry = catalogue.entryAt(node);
  return entry === undefined ? undefined : catalogue.originOf(entry);
}

function typeOf({ catalogue }: Snapshot, entry: number | undefined): Version['type'] {
  return entry === undefined ? 'directory' : catalogue.typeOf(entry);
}

function versionOf(side: Snapshot, node: number, fields: readonly DifferingField[]): Version {
  const { catalogue } = side;
  const origin = originAt(side, node);
  const type = typeOf(side, origin);
  const size = origin === undefined ? 0 : side.sizes.get(origin);
  const valueOf = (field: DifferingField): string | undefined => {
    if (field === 'type' || origin === undefined) return type;
    if (field === 'content') return countOf(size, 'byte');
    return field === 'mtime'
      ? formatDateTime(side.times.get(origin))
      : side.traitsOf(origin)?.[field];
  };
  return {
    entry: catalogue.entryAt(node),
    type,
    size,
    content:
      origin !== undefined && hasContent(type)
        ? { entry: origin, path: catalogue.tree.pathOf(catalogue.nodeOf(origin)) }
        : undefined,
    values: Object.fromEntries(fields.map((field) => [field, valueOf(field)])),
  };
}

/** A tree's nodes by their parent, as linked lists. */
class Children {
  private readonly firsts = new Column(Uint32Array);
  private readonly nexts = new Column(Uint32Array);

  constructor(private readonly tree: PathTree) {
    for (let node = ROOT + 1; node < tree.size; node++) {
      const parent = tree.parentOf(node);
      this.nexts.set(node, this.firsts.get(parent));
      this.firsts.set(parent, node);
    }
  }

  of(parent: number | undefined): Map<ByteString, number> {
    const children = new Map<ByteString, number>();
    let node = parent === undefined ? ROOT : this.firsts.get(parent);
    for (; node !== ROOT; node = this.nexts.get(node)) children.set(this.tree.nameOf(node), node);
    return children;
  }
}
