/** Describes a value that counts in place of a field's own. */
export interface Override {
  readonly value: string;
  /** Completes "Overridden by …". */
  readonly source: string;
  /** Names the section and the field that hold the value, if the section is among this entry's. */
  readonly place?: { readonly position: number; readonly field: string } | undefined;
}

export interface Checksum {
  readonly stored: number;
  readonly computed: number;
}

/** Describes a run of bytes with one meaning. Its texts are not yet made visible. */
export interface HeaderField {
  readonly name: string;
  /** The offset counts from the start of the section. */
  readonly offset: number;
  readonly length: number;
  /** Says what the bytes mean. It is empty where the field is blank. */
  readonly value: string;
  /** Says what such a field is for. */
  readonly explanation: string;
  /** Says how these very bytes give the value, or what becomes of it. */
  readonly reading?: string | undefined;
  /** Marks padding, and room that the format leaves unused. */
  readonly isFiller?: boolean;
  readonly override?: Override | undefined;
  readonly checksum?: Checksum;
}

/**
 * Holds what the Header tab shows at a time: one header block, or a few blocks of extension data.
 */
export interface HeaderSection {
  readonly title: string;
  /** Says what the blocks are for. */
  readonly explanation: string;
  /** The section starts at this offset in the tar stream. */
  readonly offset: number;
  readonly bytes: Uint8Array;
  /** The fields are in order, and cover every byte. */
  readonly fields: readonly HeaderField[];
}

export interface HeaderView {
  readonly entry: number;
  /** The section has this position among the entry's `count` sections. */
  readonly position: number;
  readonly count: number;
  /** Lists the section and its neighbours: all of them, unless there are very many. */
  readonly nearby: readonly { readonly position: number; readonly title: string }[];
  readonly section: HeaderSection;
}
