/** A value that counts in place of a field's own. */
export interface Override {
  readonly value: string;
  /** Completes "Overridden by …". */
  readonly source: string;
  /** The section that holds it, and the name of its field there, if it is among this entry's. */
  readonly place?: { readonly position: number; readonly field: string } | undefined;
}

export interface Checksum {
  readonly stored: number;
  readonly computed: number;
}

/** A run of bytes with one meaning. Its texts are not yet made visible. */
export interface HeaderField {
  readonly name: string;
  /** From the start of the section. */
  readonly offset: number;
  readonly length: number;
  /** What the bytes mean; empty where the field is blank. */
  readonly value: string;
  /** What such a field is for. */
  readonly explanation: string;
  /** How these very bytes give the value, or what becomes of it. */
  readonly reading?: string | undefined;
  /** Padding, and room that the format leaves unused. */
  readonly isFiller?: boolean;
  readonly override?: Override | undefined;
  readonly checksum?: Checksum;
}

/** What the Header tab shows at a time: one header block, or a few blocks of extension data. */
export interface HeaderSection {
  readonly title: string;
  /** What the blocks are for. */
  readonly explanation: string;
  /** In the tar stream. */
  readonly offset: number;
  readonly bytes: Uint8Array;
  /** In order, and covering every byte. */
  readonly fields: readonly HeaderField[];
}

export interface HeaderView {
  readonly entry: number;
  /** Of the section, among the entry's `count`. */
  readonly position: number;
  readonly count: number;
  /** The section and its neighbours: all of them, unless there are very many. */
  readonly nearby: readonly { readonly position: number; readonly title: string }[];
  readonly section: HeaderSection;
}
