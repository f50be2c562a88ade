/** Hands out the saved parts in order. Each part is the taker's to keep. */
export interface SavedParts {
  next(): ArrayBuffer;
}

/** Describes something whose memory can be written out as it is, and taken back without parsing. */
export interface Storable {
  /** The parts are views, good until the next change. */
  save(): Uint8Array[];
  /** Takes as many parts as `save` gave. Call it only on something new. */
  load(parts: SavedParts): void;
}

export function jsonPart(value: unknown): Uint8Array {
  return Buffer.from(JSON.stringify(value));
}

export function readJson(parts: SavedParts): unknown {
  return JSON.parse(Buffer.from(parts.next()).toString());
}
