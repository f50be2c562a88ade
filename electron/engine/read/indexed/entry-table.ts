import { ENTRY_TYPES, type EntryType, type HeaderFormat } from '../../../../shared/entry-kind.js';
import type { GlobalRecords } from '../../../../shared/excerpt.js';
import { byteString, type ByteString, NO_NAME } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { detached } from '../../base/detached.js';
import { jsonPart, readJson, type SavedParts, type Storable } from '../../base/storable.js';
import { StringPool } from '../../base/string-pool.js';
import { hasAttributeRecords } from '../../model/attribute-records.js';
import { changedRecords } from '../../model/global-records.js';
import {
  type Header,
  isStored,
  locatorOf,
  needsFolder,
  NO_RECORDS,
  type StoredHeader,
} from '../../model/header.js';

const REMEMBERED_OWNERS = 4096;
/** A pax record can hold a name of megabytes, which no listing has a use for. */
const LONGEST_OWNER = 256;

interface Totals {
  count: number;
  contentBytes: number;
  hasFolder: boolean;
  hasEncrypted: boolean;
  readonly formats: Partial<Record<HeaderFormat, number>>;
  readonly globals: GlobalRecords[];
}

/**
 * Holds what a listing shows of each entry, and where its header is, by position in the archive.
 * The rest of a header is read again when somebody asks for it.
 */
export class EntryTable implements Storable {
  private totals: Totals = {
    count: 0,
    contentBytes: 0,
    hasFolder: false,
    hasEncrypted: false,
    formats: {},
    globals: [],
  };
  private readonly offsets = new Column(Float64Array);
  private readonly sizes = new Column(Float64Array);
  private readonly mtimes = new Column(Float64Array);
  private readonly modes = new Column(Uint32Array);
  private readonly types = new Column(Uint8Array);
  private readonly encrypted = new Column(Uint8Array);
  private readonly attributed = new Column(Uint8Array);
  private readonly owners = new Column(Uint32Array);
  private readonly linkTargets = new Column(Uint32Array);
  private readonly strings = new StringPool();

  private readonly ownerIds = new Map<string, number>();
  private previous: Header | undefined;
  private inheritedPax = NO_RECORDS;

  get count(): number {
    return this.totals.count;
  }

  get contentBytes(): number {
    return this.totals.contentBytes;
  }

  /** Says whether any entry is a folder or lies in one. */
  get hasFolder(): boolean {
    return this.totals.hasFolder;
  }

  get hasEncrypted(): boolean {
    return this.totals.hasEncrypted;
  }

  /** Counts the entries of each header format. */
  get formats(): Readonly<Totals['formats']> {
    return this.totals.formats;
  }

  get globals(): readonly GlobalRecords[] {
    return this.totals.globals;
  }

  add(header: Header): number {
    const { totals } = this;
    const entry = totals.count++;
    totals.contentBytes += header.size;
    totals.hasFolder ||= needsFolder(header);
    this.sizes.set(entry, header.size);
    this.mtimes.set(entry, header.mtime);
    this.modes.set(entry, header.mode);
    this.types.set(entry, ENTRY_TYPES.indexOf(header.type));
    this.owners.set(entry, this.ownerId(header, entry));
    if (header.pax.size > 0 && hasAttributeRecords(header.pax)) this.attributed.set(entry, 1);
    if (header.linkTarget !== '') this.linkTargets.set(entry, this.strings.add(header.linkTarget));
    if (isStored(header)) this.addPlace(header, entry);
    this.previous = header;
    return entry;
  }

  /** Gives the entry's locator, by which its format finds it again. */
  offsetOf(entry: number): number {
    return this.offsets.get(entry);
  }

  sizeOf(entry: number): number {
    return this.sizes.get(entry);
  }

  mtimeOf(entry: number): number {
    return this.mtimes.get(entry);
  }

  modeOf(entry: number): number {
    return this.modes.get(entry);
  }

  typeOf(entry: number): EntryType {
    return ENTRY_TYPES[this.types.get(entry)] ?? 'other';
  }

  isEncrypted(entry: number): boolean {
    return this.encrypted.get(entry) === 1;
  }

  /** Says whether an entry has extended attributes or an ACL. */
  hasAttributes(entry: number): boolean {
    return this.attributed.get(entry) === 1;
  }

  /** Gives the owner as `user:group`, with a number for a name that is missing. */
  ownerOf(entry: number): ByteString {
    return this.strings.get(this.owners.get(entry));
  }

  /** The same number means the same owner. */
  ownerIdOf(entry: number): number {
    return this.owners.get(entry);
  }

  linkTargetOf(entry: number): ByteString {
    const id = this.linkTargets.get(entry);
    return id === 0 ? NO_NAME : this.strings.get(id);
  }

  save(): Uint8Array[] {
    return [jsonPart(this.totals), ...this.stores().flatMap((store) => store.save())];
  }

  load(parts: SavedParts): void {
    this.totals = readJson(parts) as Totals;
    for (const store of this.stores()) store.load(parts);
  }

  private stores(): Storable[] {
    return [
      this.offsets,
      this.sizes,
      this.mtimes,
      this.modes,
      this.types,
      this.encrypted,
      this.attributed,
      this.owners,
      this.linkTargets,
      this.strings,
    ];
  }

  private addPlace(header: StoredHeader, entry: number): void {
    const { format, inheritedPax } = header;
    const { totals, inheritedPax: before } = this;
    totals.formats[format] = (totals.formats[format] ?? 0) + 1;
    this.offsets.set(entry, locatorOf(header));
    if (header.isEncrypted === true) {
      totals.hasEncrypted = true;
      this.encrypted.set(entry, 1);
    }
    if (inheritedPax === before) return;
    const records = changedRecords(before, inheritedPax);
    if (records.length > 0) totals.globals.push({ firstEntry: entry, records });
    this.inheritedPax = inheritedPax;
  }

  private ownerId({ uname, gname, uid, gid }: Header, entry: number): number {
    const last = this.previous;
    if (last?.uid === uid && last.gid === gid && last.uname === uname && last.gname === gname) {
      return this.owners.get(entry - 1);
    }
    const owner = byteString(`${shortened(uname) || uid}:${shortened(gname) || gid}`);
    const id = this.ownerIds.get(owner) ?? this.strings.add(owner);
    if (this.ownerIds.size < REMEMBERED_OWNERS) this.ownerIds.set(owner, id);
    return id;
  }
}

function shortened(name: ByteString): string {
  return name.length > LONGEST_OWNER ? `${detached(name, LONGEST_OWNER)}...` : name;
}
