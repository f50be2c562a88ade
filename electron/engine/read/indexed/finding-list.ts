import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Finding } from '../../../../shared/finding.js';
import { OptionalColumn } from '../../base/column.js';
import { jsonPart, readJson, type SavedParts, type Storable } from '../../base/storable.js';

export type ListedKind = Pick<Finding, 'check' | 'code' | 'severity' | 'advice'>;

type Words = [path: string, message: string];

const BLOCK_LENGTH = 256;

/**
 * Holds the findings of one kind. There may be one for each of a million entries, so their words,
 * which repeat a lot, are kept compressed in blocks.
 */
export class FindingList implements Storable {
  count = 0;
  /** For each finding, this holds the entry that it is about, if any. */
  private readonly subjects = new OptionalColumn();
  private blocks: Uint8Array[] = [];
  private latest: Words[] = [];
  /**
   * Lists the arrival numbers in archive order, since some findings come only after the last entry.
   */
  private order = new Uint32Array(0);
  private isInOrder = true;

  constructor(readonly kind: ListedKind) {}

  add({ entryIndex, path, message }: Finding): void {
    this.subjects.set(this.count, entryIndex);
    if (this.count > 0 && this.rankOf(this.count) < this.rankOf(this.count - 1))
      this.isInOrder = false;
    this.count++;
    if (this.latest.push([path, message]) < BLOCK_LENGTH) return;
    // The result is a view of a far larger buffer.
    this.blocks.push(Uint8Array.from(deflateRawSync(jsonPart(this.latest), { level: 1 })));
    this.latest = [];
  }

  /** Gives a page of the findings, in archive order. */
  page(start: number, count: number): Finding[] {
    const opened = new Map<number, Words[]>();
    const findings: Finding[] = [];
    for (let place = start; place < Math.min(start + count, this.count); place++) {
      const arrival = this.arrivalAt(place);
      const block = Math.floor(arrival / BLOCK_LENGTH);
      const words = opened.get(block) ?? this.open(block);
      opened.set(block, words);
      const [path = '', message = ''] = words[arrival % BLOCK_LENGTH] ?? [];
      const subject = this.subjects.get(arrival);
      const about = subject !== undefined && { entryIndex: subject };
      findings.push({ ...this.kind, path, message, ...about });
    }
    return findings;
  }

  /** Gives the entries that the findings are about. */
  *entries(): Generator<number> {
    for (let arrival = 0; arrival < this.count; arrival++) {
      const subject = this.subjects.get(arrival);
      if (subject !== undefined) yield subject;
    }
  }

  save(): Uint8Array[] {
    const { count, isInOrder, latest } = this;
    return [jsonPart([count, isInOrder, latest]), ...this.subjects.save(), ...this.blocks];
  }

  load(parts: SavedParts): void {
    [this.count, this.isInOrder, this.latest] = readJson(parts) as [number, boolean, Words[]];
    this.subjects.load(parts);
    const length = Math.floor(this.count / BLOCK_LENGTH);
    this.blocks = Array.from({ length }, () => new Uint8Array(parts.next()));
  }

  /** A finding about the whole archive comes before the others. */
  private rankOf(arrival: number): number {
    return this.subjects.get(arrival) ?? -1;
  }

  private arrivalAt(place: number): number {
    if (this.isInOrder) return place;
    if (this.order.length !== this.count) {
      this.order = Uint32Array.from({ length: this.count }, (_, arrival) => arrival).sort(
        (a, b) => this.rankOf(a) - this.rankOf(b) || a - b,
      );
    }
    return this.order[place] ?? 0;
  }

  private open(block: number): Words[] {
    const packed = this.blocks[block];
    return packed ? (JSON.parse(inflateRawSync(packed).toString()) as Words[]) : this.latest;
  }
}
