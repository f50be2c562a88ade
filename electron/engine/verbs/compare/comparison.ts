import type { Difference, DifferingField, Version } from '../../../../shared/difference.js';
import { countOf, formatDateTime } from '../../../../shared/format.js';
import { byteString, type ByteString, NO_NAME, toText } from '../../base/byte-string.js';
import { asPass, type JobOptions, Pace } from '../../base/job.js';
import { SYSTEM } from '../../io/platform.js';
import { hasContent } from '../../model/header.js';
import { joined } from '../../model/path.js';
import { ROOT } from '../../model/path-tree.js';
import type { ArchiveIndex } from '../../read/indexed/archive-index.js';
import { align, childrenByName } from './alignment.js';
import { type Originals, reading, type Side } from './side.js';
import { Snapshot } from './snapshot.js';
import { differIn, type Trait } from './traits.js';

export interface CompareOptions extends JobOptions {
  /** Says whether times count. By default they do between archives, and not against a folder. */
  readonly times?: boolean | undefined;
  /** Says whether owners count. The default is as for times. */
  readonly owners?: boolean | undefined;
  /** Permissions count by default, but never against a folder on a system that has none. */
  readonly modes?: boolean | undefined;
  /** Says whether extended attributes and ACLs count. The default is as for times. */
  readonly xattrs?: boolean | undefined;
}

/** Holds one name, with its node on each side that has it. */
interface Pair {
  readonly path: ByteString;
  readonly before: number | undefined;
  readonly after: number | undefined;
}

/**
 * Compares two archives or folders, as they would be once extracted: order and compression do not
 * count.
 */
export class Comparison {
  /**
   * Names the top-level folder of each side that was lined up, or is empty where none had to be.
   */
  readonly roots: readonly [string, string];

  private readonly top: Pair;
  private readonly traitsThatCount: readonly Trait[];
  private readonly timesCount: boolean;
  private readonly pace: Pace;
  private visited = 0;

  private constructor(
    private readonly before: Snapshot,
    private readonly after: Snapshot,
    options: CompareOptions,
  ) {
    const [from, to] = align(before.index, after.index);
    this.top = { path: NO_NAME, before: from, after: to };
    this.roots = [toText(before.index.pathOf(from)), toText(after.index.pathOf(to))];

    const areArchives = before.isArchive && after.isArchive;
    const {
      times = areArchives,
      owners = areArchives,
      xattrs = areArchives,
      modes = true,
    } = options;
    this.timesCount = times;
    this.traitsThatCount = [
      'linkTarget',
      'device',
      ...(modes && (areArchives || SYSTEM.hasModes) ? (['mode'] as const) : []),
      ...(owners ? (['uid', 'gid', 'uname', 'gname'] as const) : []),
      ...(xattrs ? (['xattrs'] as const) : []),
    ];
    const total = before.index.nodeCount + after.index.nodeCount;
    this.pace = new Pace(options, () => ({
      done: this.visited,
      total,
      bytes: 0,
      entries: this.visited,
    }));
  }

  /** Reads both sides once. */
  static async of(
    before: Side,
    after: Side | Originals,
    options: CompareOptions = {},
  ): Promise<Comparison> {
    const take = (side: Side | Originals, from: number, to: number): Promise<Snapshot> =>
      reading(side, asPass(options, from, to), (job) => Snapshot.take(side, job, options.xattrs));
    return new Comparison(
      await take(before, 0, 0.45),
      await take(after, 0.45, 0.9),
      asPass(options, 0.9, 1),
    );
  }

  /** Gives the differences sorted by path, each folder before its contents. */
  async *differences(): AsyncGenerator<Difference> {
    const { top, pace } = this;
    const [before, after] = [this.before.index, this.after.index];
    // What lies beside a root that was lined up has no counterpart.
    const beside = (index: ArchiveIndex, root: number | undefined): [ByteString, number][] =>
      root === ROOT ? [] : [...childrenByName(index, ROOT)].filter(([, node]) => node !== root);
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
      const [old, current] = [
        childrenByName(before, pair.before),
        childrenByName(after, pair.after),
      ];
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
    const [old, current] = [before.originAt(oldNode), after.originAt(newNode)];
    const type = typeOf(before, old);
    if (type !== typeOf(after, current)) return ['type'];
    // Nothing is known of a folder that is only implied.
    if (old === undefined || current === undefined) return [];

    const [oldTraits, newTraits] = [before.traitsOf(old), after.traitsOf(current)];
    const fields: DifferingField[] = this.traitsThatCount.filter((trait) =>
      differIn(trait, oldTraits, newTraits),
    );
    if (this.timesCount && !isSameTime(before, old, after, current)) fields.push('mtime');
    const hasSameContent =
      !hasContent(type) ||
      (before.index.entries.sizeOf(old) === after.index.entries.sizeOf(current) &&
        (await before.digestOf(old, pace)).equals(await after.digestOf(current, pace)));
    return hasSameContent ? fields : ['content', ...fields];
  }
}

/** Most formats hold whole seconds, so a fraction counts only against another fraction. */
function isSameTime(before: Snapshot, old: number, after: Snapshot, current: number): boolean {
  const [a, b] = [before.nanos.get(old), after.nanos.get(current)];
  return (
    before.index.entries.mtimeOf(old) === after.index.entries.mtimeOf(current) &&
    (a === b || a === 0 || b === 0)
  );
}

function typeOf({ index }: Snapshot, entry: number | undefined): Version['type'] {
  return entry === undefined ? 'directory' : index.entries.typeOf(entry);
}

function versionOf(side: Snapshot, node: number, fields: readonly DifferingField[]): Version {
  const { index } = side;
  const origin = side.originAt(node);
  const type = typeOf(side, origin);
  const size = origin === undefined ? 0 : side.index.entries.sizeOf(origin);
  const valueOf = (field: DifferingField): string | undefined => {
    if (field === 'type' || origin === undefined) return type;
    if (field === 'content') return countOf(size, 'byte');
    return field === 'mtime'
      ? formatDateTime(side.index.entries.mtimeOf(origin))
      : side.traitsOf(origin)?.[field];
  };
  return {
    entry: index.lastEntryAt(node),
    type,
    size,
    content:
      origin !== undefined && hasContent(type)
        ? { entry: origin, path: side.pathOf(origin) }
        : undefined,
    values: Object.fromEntries(fields.map((field) => [field, valueOf(field)])),
  };
}
