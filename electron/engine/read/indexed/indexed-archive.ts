import type { StreamMap } from '../../../../shared/excerpt.js';
import type { Notice } from '../../../../shared/notice.js';
import { TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { jsonPart, type Parts, readJson, type Storable } from '../../base/storable.js';
import { gather } from '../../model/content.js';
import type { DataReader, StoredHeader } from '../../model/header.js';
import { recoderFor } from '../../model/name.js';
import type { ArchiveFile } from './archive-file.js';
import { ArchiveIndex } from './archive-index.js';
import { EntryReader } from './entry-reader.js';
import { Findings } from './findings.js';
import { TarStream } from './tar-stream.js';

type SavedMap = [layers: StreamMap['layers'], points: [input: number, output: number][]];

/** An archive with what a scan has learned of it so far. Any entry it knows can be read. */
export class IndexedArchive implements Storable {
  readonly index = new ArchiveIndex();
  readonly findings = new Findings(this.index);
  readonly tar: TarStream;
  /** What the scan had to say about the archive as a whole. */
  notices: Notice[] = [];

  private reader: EntryReader | undefined;
  /** Paging through a file asks for its header again and again. */
  private lastHeader: StoredHeader | undefined;

  constructor(
    readonly file: ArchiveFile,
    readonly encoding?: string,
  ) {
    this.tar = new TarStream(file);
  }

  /** With the bytes of all its blocks. */
  async header(entry: number, job: JobOptions = {}): Promise<StoredHeader> {
    if (this.lastHeader?.index === entry) return this.lastHeader;
    const { entries } = this.index;
    if (entry >= entries.count) throw new TarsierError('not-found', 'There is no such entry.');
    const reader = await this.entryReader();
    const header = await reader.header(entry, entries.offsetOf(entry), { ...job, keepBytes: true });
    return (this.lastHeader = header);
  }

  /** From the byte `start` to the end, with zeros for holes. The chunks must not be changed. */
  async content(entry: number, start = 0, job: JobOptions = {}): Promise<DataReader> {
    return (await this.entryReader()).content(await this.header(entry, job), start, job);
  }

  /** The caller's to keep; short only at the end of the content. */
  async read(entry: number, start: number, length: number, job?: JobOptions): Promise<Buffer> {
    const left = Math.max(0, this.index.entries.sizeOf(entry) - start);
    return gather(await this.content(entry, start, job), Math.min(length, left));
  }

  async entryReader(): Promise<EntryReader> {
    if (this.reader !== undefined) return this.reader;
    const recode = this.encoding === undefined ? undefined : await recoderFor(this.encoding);
    return (this.reader = new EntryReader(this.tar, this.index.entries.globals, recode));
  }

  close(): Promise<void> {
    return this.tar.close();
  }

  save(): Uint8Array[] {
    const { layers, seekPoints } = this.tar.map;
    const map: SavedMap = [layers, seekPoints.map(({ input, output }) => [input, output])];
    const states = seekPoints.map(({ state }) => state);
    const { notices, index, findings } = this;
    return [jsonPart(map), ...states, jsonPart(notices), ...index.save(), ...findings.save()];
  }

  load(parts: Parts): void {
    const [layers, points] = readJson(parts) as SavedMap;
    const seekPoints = points.map(([input, output]) => ({
      input,
      output,
      state: new Uint8Array(parts.next()),
    }));
    this.tar.map = { layers, seekPoints };
    this.notices = readJson(parts) as Notice[];
    this.index.load(parts);
    this.findings.load(parts);
  }
}
