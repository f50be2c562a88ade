import { deserialize, serialize } from 'node:v8';
import type { StoredSource } from '../../../../shared/archive-source.js';
import type { ArchiveLayout } from '../../../../shared/excerpt.js';
import { formatCount } from '../../../../shared/format.js';
import type { Notice } from '../../../../shared/notice.js';
import { type DataReader, gather } from '../../base/data-reader.js';
import { TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { jsonPart, readJson, type SavedParts, type Storable } from '../../base/storable.js';
import { allChecks, checkEntries, combined } from '../../checks/all-checks.js';
import type { Scan, ScanOptions } from '../../formats/format.js';
import type { StoredHeader } from '../../model/header.js';
import { ArchiveReader } from '../archive-reader.js';
import { ArchiveIndex } from './archive-index.js';
import type { CacheSlot, IndexCache } from './cache.js';
import { EntryReader } from './entry-reader.js';
import { Findings } from './findings.js';

export interface FillOptions extends JobOptions, Pick<ScanOptions, 'content'> {
  /** The index is taken from here if it can be, and is otherwise kept here. */
  readonly cache?: IndexCache | undefined;
  /** Asks for the three checks too. They always run for an index that will be kept. */
  readonly check?: boolean | undefined;
  readonly maxEntries?: number | undefined;
  /** It may read the entry's content as the scan passes it. */
  readonly onEntry?: (header: StoredHeader, reader: ArchiveReader) => Promise<void> | undefined;
}

/** Holds an archive with what a scan has learned of it so far. Any entry it knows can be read. */
export class IndexedArchive implements Storable {
  readonly index = new ArchiveIndex();
  readonly findings = new Findings(this.index);
  /** Holds what the scan had to say about the archive as a whole. */
  notices: Notice[] = [];

  private scanned: Scan['layout'] = { format: 'tar', map: { layers: [], seekPoints: [] } };
  private entryReader: EntryReader | undefined;
  /** A scan that is not in the cache yet will be stored in this slot. */
  private unfilledSlot: CacheSlot | undefined;
  /** Paging through a file asks for its header again and again. */
  private lastHeader: StoredHeader | undefined;

  constructor(public source: StoredSource) {}

  get layout(): ArchiveLayout {
    return { ...this.scanned, globals: this.index.entries.globals };
  }

  get reader(): EntryReader {
    return (this.entryReader ??= new EntryReader(this.source, this.layout));
  }

  /**
   * Loads the index, or scans. After a failure it holds, and has judged, the entries before that.
   */
  async fill(options: FillOptions = {}): Promise<void> {
    const { index, findings } = this;
    const { maxEntries = Infinity, onEntry } = options;
    const slot = options.cache?.slotFor(this.source);
    if (this.loadFrom(slot, options)) return;

    const checks = options.check === true || slot ? allChecks({}, index.tree) : combined([]);
    const reader = await this.startScan(options);
    try {
      await checkEntries(reader, checks, {
        onEntry: (header) => {
          // Folders that are only implied take as much memory as entries do.
          if (header.index >= maxEntries || index.nodeCount > 2 * maxEntries) {
            throw tooMany(maxEntries, header.headerOffset);
          }
          index.add(header);
          return onEntry?.(header, reader);
        },
        onFinding: (finding) => {
          findings.add(finding);
        },
      });
    } finally {
      findings.revision++;
      await reader.close();
    }
    // The target of an encrypted link is content, and nothing that a password has opened is stored.
    if (!index.entries.hasEncrypted) this.unfilledSlot = slot;
  }

  /** Says whether the cache had the index. If so, the scan's notices are told again. */
  loadFrom(slot: CacheSlot | undefined, job: JobOptions): boolean {
    if (slot?.load(this) !== true) return false;
    for (const notice of this.notices) job.onNotice?.(notice);
    return true;
  }

  /** The caller adds each header to the index, and closes the reader. */
  async startScan({ signal, onProgress, onNotice, content }: FillOptions): Promise<ArchiveReader> {
    const reader = await ArchiveReader.open(this.source, {
      ...{ signal, onProgress, content, seekPoints: true },
      onNotice: (notice) => {
        this.notices.push(notice);
        onNotice?.(notice);
      },
    });
    this.scanned = reader.layout;
    return reader;
  }

  /**
   * Keeps a fresh scan in the cache. Closing does so too, so it need not delay the first answer.
   */
  store(): void {
    this.unfilledSlot?.store(this);
    this.unfilledSlot = undefined;
  }

  async header(entry: number, job: JobOptions = {}): Promise<StoredHeader> {
    if (this.lastHeader?.index === entry) return this.lastHeader;
    const { entries } = this.index;
    if (entry >= entries.count) throw new TarsierError('not-found', 'There is no such entry.');
    return (this.lastHeader = await this.reader.header(entry, entries.offsetOf(entry), job));
  }

  /**
   * Reads from the byte `start` to the end, with zeros for holes. The chunks must not be changed.
   */
  async content(entry: number, start = 0, job: JobOptions = {}): Promise<DataReader> {
    return this.reader.content(await this.header(entry, job), start, job);
  }

  /** The result is the caller's to keep, and is short only at the end of the content. */
  async read(entry: number, start: number, length: number, job?: JobOptions): Promise<Buffer> {
    const left = Math.max(0, this.index.entries.sizeOf(entry) - start);
    return gather(await this.content(entry, start, job), Math.min(length, left));
  }

  /** Goes on reading from other files, or newer stamps, that are known to hold the same bytes. */
  async readFrom(source: StoredSource): Promise<void> {
    const old = this.entryReader;
    this.source = source;
    this.entryReader = undefined;
    await old?.close();
  }

  async close(): Promise<void> {
    this.store();
    await this.entryReader?.close();
  }

  save(): Uint8Array[] {
    const { scanned, notices, index, findings } = this;
    return [serialize(scanned), jsonPart(notices), ...index.save(), ...findings.save()];
  }

  load(parts: SavedParts): void {
    this.scanned = deserialize(new Uint8Array(parts.next())) as Scan['layout'];
    this.notices = readJson(parts) as Notice[];
    this.index.load(parts);
    this.findings.load(parts);
  }
}

function tooMany(limit: number, offset: number): TarsierError {
  const message = `A window holds at most ${formatCount(limit)} entries; the command line has no such limit.`;
  return new TarsierError('limit', message, { offset });
}
