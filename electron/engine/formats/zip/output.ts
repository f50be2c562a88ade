import type { ByteSink } from '../../base/byte-stream.js';
import { Stash } from '../../io/stash.js';
import { descriptor, directoryRecord, endRecords, type EntryFacts, localHeader } from './encode.js';

/** A directory that grows beyond this waits in a temporary file. */
const DIRECTORY_BYTES_IN_MEMORY = 16 * 1024 * 1024;

/**
 * Lays out a zip's records around data that is deflated already, and ends it with the directory.
 */
export class ZipOutput {
  private position = 0;
  private entryStart = 0;
  private entries = 0;
  /** These hold what `flush` has yet to write, and the directory's records for it. */
  private parts: Buffer[] = [];
  private records: Buffer[] = [];
  private readonly directory: Buffer[] = [];
  private directoryBytes = 0;
  private readonly stash = new Stash();
  private stashedBytes = 0;

  constructor(private readonly sink: ByteSink) {}

  startEntry(facts: EntryFacts): void {
    this.entryStart = this.position;
    this.put(localHeader(facts));
  }

  /** The bytes must stay as they are until `flush` has resolved. */
  put(bytes: Buffer): void {
    this.parts.push(bytes);
    this.position += bytes.length;
  }

  endEntry(facts: EntryFacts): void {
    if (facts.hasDescriptor === true) this.put(descriptor(facts));
    this.records.push(directoryRecord(facts, this.entryStart));
    this.entries++;
  }

  async flush(): Promise<void> {
    const { parts, records, directory } = this;
    [this.parts, this.records] = [[], []];
    if (parts.length > 0) await this.sink.write(Buffer.concat(parts));
    if (records.length === 0) return;
    // A small buffer would keep the whole of Node's shared pool alive, with all else that was in
    // it.
    const joined = Buffer.allocUnsafeSlow(records.reduce((sum, { length }) => sum + length, 0));
    this.directoryBytes += records.reduce((at, record) => at + record.copy(joined, at), 0);
    directory.push(joined);
    if (this.directoryBytes - this.stashedBytes < DIRECTORY_BYTES_IN_MEMORY) return;
    await this.stash.keep({ read: () => Promise.resolve(directory.shift()) });
    this.stashedBytes = this.directoryBytes;
  }

  async finish(): Promise<void> {
    const { sink } = this;
    const stashed = this.stash.read({ start: 0, end: this.stashedBytes });
    for (let chunk; (chunk = await stashed.read()) !== undefined;) await sink.write(chunk);
    for (const chunk of this.directory) await sink.write(chunk);
    await sink.write(endRecords(this.entries, this.position, this.directoryBytes));
    await sink.end();
  }

  close(): void {
    this.stash.close();
  }
}
