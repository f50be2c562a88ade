import { type Finding, isOnlyBadName, type Severity } from '../../../../shared/finding.js';
import { Column } from '../../base/column.js';
import { jsonPart, readJson, type SavedParts, type Storable } from '../../base/storable.js';
import { THIS_PLATFORM } from '../../model/path.js';
import { ROOT } from '../../model/path-tree.js';
import type { ArchiveIndex } from './archive-index.js';
import { FindingList, type ListedKind } from './finding-list.js';

/** The mildest comes first. */
const SEVERITIES: readonly Severity[] = ['note', 'warning', 'error'];

const NO_KINDS: readonly ListedKind[] = [];

/** Holds what the checks have found in an indexed archive: by kind, by entry and by folder. */
export class Findings implements Storable {
  /** Changes whenever findings that were already there may have changed or moved. */
  revision = 0;
  private lists: FindingList[] = [];
  // Each value is a set of lists, with a bit for each. The checks know fewer than 32 kinds.
  private readonly byEntry = new Column(Uint32Array);
  private readonly beneathNode = new Column(Uint32Array);

  constructor(private readonly index: ArchiveIndex) {}

  get all(): FindingList[] {
    return this.lists.filter(({ count }) => count > 0);
  }

  add(finding: Finding): void {
    const { check, code, severity, advice, entryIndex } = finding;
    let place = this.placeOf(finding);
    if (place < 0) place = this.lists.push(new FindingList({ check, code, severity, advice })) - 1;
    this.lists[place]?.add(finding);
    if (entryIndex !== undefined) this.mark(entryIndex, 1 << place);
  }

  /** Puts a list in place of the findings of its kind. */
  replace(list: FindingList): void {
    const known = this.placeOf(list.kind);
    const place = known < 0 ? this.lists.length : known;
    const bit = 1 << place;
    for (const column of [this.byEntry, this.beneathNode]) {
      for (let at = 0; at < this.index.nodeCount; at++) {
        if ((column.get(at) & bit) !== 0) column.set(at, column.get(at) & ~bit);
      }
    }
    this.lists[place] = list;
    for (const entry of list.entries()) this.mark(entry, bit);
    this.revision++;
  }

  listOf(kind: Pick<Finding, 'code' | 'severity'>): FindingList | undefined {
    return this.lists[this.placeOf(kind)];
  }

  /** Gives the kinds that were found at or beneath a node, the gravest first. */
  kindsAt(node: number): ListedKind[] {
    const entry = this.index.entryOf(node);
    const bits = this.beneathNode.get(node) | (entry === undefined ? 0 : this.byEntry.get(entry));
    return this.kindsIn(bits).sort(
      (a, b) => SEVERITIES.indexOf(b.severity) - SEVERITIES.indexOf(a.severity),
    );
  }

  kindsOf(entry: number): readonly ListedKind[] {
    const bits = this.byEntry.get(entry);
    return bits === 0 ? NO_KINDS : this.kindsIn(bits);
  }

  /** Says whether the entry has a security error, other than a name that is changed for Windows. */
  isUnsafe(entry: number): boolean {
    const isRefused = (kind: ListedKind): boolean =>
      kind.severity === 'error' && !(THIS_PLATFORM === 'windows' && isOnlyBadName(kind));
    return this.kindsOf(entry).some(isRefused);
  }

  save(): Uint8Array[] {
    const kinds = jsonPart(this.lists.map(({ kind }) => kind));
    return [kinds, ...this.stores().flatMap((store) => store.save())];
  }

  load(parts: SavedParts): void {
    this.lists = (readJson(parts) as ListedKind[]).map((kind) => new FindingList(kind));
    for (const store of this.stores()) store.load(parts);
  }

  private stores(): Storable[] {
    return [this.byEntry, this.beneathNode, ...this.lists];
  }

  private mark(entry: number, bit: number): void {
    const { index, byEntry, beneathNode } = this;
    byEntry.set(entry, byEntry.get(entry) | bit);
    let above = index.parentOf(index.nodeOf(entry));
    for (; above !== ROOT && (beneathNode.get(above) & bit) === 0; above = index.parentOf(above)) {
      beneathNode.set(above, beneathNode.get(above) | bit);
    }
  }

  private placeOf({ code, severity }: Pick<Finding, 'code' | 'severity'>): number {
    return this.lists.findIndex(({ kind }) => kind.code === code && kind.severity === severity);
  }

  private kindsIn(bits: number): ListedKind[] {
    return this.lists.filter((_, place) => (bits & (1 << place)) !== 0).map(({ kind }) => kind);
  }
}
