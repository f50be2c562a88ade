// Every entry has the global pax records that are in force for it, and they may change before each.
// Copying thousands of records at every change would take quadratic time, so versions share them.
import type { ByteString } from '../base/byte-string.js';
import { NO_RECORDS, type PaxRecords } from './header.js';

/** A change copies at most this many records, and all of them only once in this many changes. */
const MOST_RECENT = 64;

/** These are the records of `base` with those of `recent` laid over them. */
class LayeredRecords implements PaxRecords {
  private merged: PaxRecords | undefined;

  constructor(
    readonly base: PaxRecords,
    readonly recent: PaxRecords,
    readonly size: number,
  ) {}

  get(keyword: string): ByteString | undefined {
    return this.recent.get(keyword) ?? this.base.get(keyword);
  }

  has(keyword: string): boolean {
    return this.get(keyword) !== undefined;
  }

  forEach(visit: (value: ByteString, keyword: string, records: PaxRecords) => void): void {
    for (const [keyword, value] of this) visit(value, keyword, this);
  }

  entries(): MapIterator<[string, ByteString]> {
    return this.all().entries();
  }

  keys(): MapIterator<string> {
    return this.all().keys();
  }

  values(): MapIterator<ByteString> {
    return this.all().values();
  }

  [Symbol.iterator](): MapIterator<[string, ByteString]> {
    return this.entries();
  }

  private all(): PaxRecords {
    return (this.merged ??= new Map([...this.base, ...this.recent]));
  }
}

function layersOf(records: PaxRecords): Pick<LayeredRecords, 'base' | 'recent'> {
  return records instanceof LayeredRecords ? records : { base: records, recent: NO_RECORDS };
}

/** Gives the records that are in force after `changes`. Neither argument is changed. */
export function withRecords(records: PaxRecords, changes: PaxRecords): PaxRecords {
  if (changes.size === 0) return records;
  const { base, recent } = layersOf(records);
  if (base.size <= MOST_RECENT || recent.size + changes.size > MOST_RECENT) {
    return new Map([...base, ...recent, ...changes]);
  }
  const added = [...changes.keys()].filter((keyword) => !records.has(keyword)).length;
  return new LayeredRecords(base, new Map([...recent, ...changes]), records.size + added);
}

/** Gives the records of `after` that `before` lacks, or has another value for. */
export function changedRecords(before: PaxRecords, after: PaxRecords): [string, ByteString][] {
  if (before === after) return [];
  const [earlier, later] = [layersOf(before), layersOf(after)];
  const keywords =
    earlier.base === later.base
      ? new Set([...earlier.recent.keys(), ...later.recent.keys()])
      : new Set([...later.base.keys(), ...later.recent.keys()]);
  const changed: [string, ByteString][] = [];
  for (const keyword of keywords) {
    const value = after.get(keyword);
    if (value !== undefined && value !== before.get(keyword)) changed.push([keyword, value]);
  }
  return changed;
}
