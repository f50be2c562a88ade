import type { EntrySource } from '../engine/model/index.js';
import type { Reading } from './content.js';
import { type EntryParts, HeaderEntry } from './entry.js';
import { type Origin, origins } from './origin.js';
import type { Entries } from './write.js';

/** Hands a program's entries to the engine. */
export function entrySourceOf(entries: Entries): EntrySource {
  const iterator =
    Symbol.asyncIterator in entries ? entries[Symbol.asyncIterator]() : entries[Symbol.iterator]();
  let current: EntryParts | undefined;
  let origin: Origin | undefined;
  let reading: Reading | undefined;
  const endReading = async (): Promise<void> => {
    await reading?.close?.();
    reading = undefined;
  };
  return {
    async next() {
      await endReading();
      const step = await iterator.next();
      current = step.done === true ? undefined : HeaderEntry.partsOf(step.value);
      origin = current?.origin ?? origin;
      return current?.header;
    },
    get ending() {
      return (origin ?? origins.get(entries))?.ending;
    },
    async read() {
      if (current === undefined) return undefined;
      if (current.header.size === 0 && current.content.isUnverified !== true) return undefined;
      return (reading ??= current.content.open()).read();
    },
    async close() {
      await endReading();
      await iterator.return?.();
    },
  };
}
