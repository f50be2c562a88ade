// This file gives the entries of a zip from its directory, and reads each from its own place.
import type { StoredSource } from '../../../shared/archive-source.js';
import type { Progress } from '../../../shared/progress.js';
import { toText } from '../base/byte-string.js';
import { isDamageError, TarsierError } from '../base/error.js';
import { Pace } from '../base/job.js';
import type { Format, Loss, Scan, ScanOptions } from '../formats/format.js';
import { ContentReader } from '../formats/zip/content.js';
import { Directory } from '../formats/zip/directory.js';
import { headerOf, type Listing } from '../formats/zip/entry.js';
import { Keyring } from '../formats/zip/keyring.js';
import { withLinkTarget } from '../formats/zip/link-target.js';
import { BufferedInput } from '../formats/zip/buffered-input.js';
import { LocalHeaders } from '../formats/zip/salvage.js';
import type { Input } from '../io/input.js';
import type { Ending, StoredHeader } from '../model/header.js';
import type { Recoder } from '../model/name.js';
import { inputOf } from './archive-source.js';
import { endingNotices } from './reading-notices.js';

/** Entries are small as a rule, so one read serves the headers and the data of many. */
const READ_BYTES = 64 * 1024;

const WITHOUT_DIRECTORY =
  'The entries were found by their own headers, which hold no permissions and do not tell a symlink from a file.';

export const ZIP: Format = {
  async scan(source, options, { recode }) {
    const scan = new ZipScan(source, options, recode);
    try {
      await scan.open();
      return scan;
    } catch (error) {
      await scan.close();
      throw error;
    }
  },
  async access(source, { details }, { recode }) {
    const { ZipAccess } = await import('./zip-access.js');
    return new ZipAccess(source, details !== 'local-headers', recode);
  },
};

class ZipScan implements Scan {
  layout: Scan['layout'] = { format: 'zip', map: { layers: [], seekPoints: [] } };
  ending: Ending | undefined;

  private readonly input: Input;
  private readonly file: BufferedInput;
  private readonly pace: Pace;
  private readonly content: ContentReader;
  /** A job that can do without the content is not worth a question, or a failure. */
  private readonly needsContent: boolean;
  private listing: Listing | undefined;
  private current: StoredHeader | undefined;
  /** Holds damage that `read` has met, and that salvage has yet to report. */
  private damage: TarsierError | undefined;
  private entries = 0;
  private bytes = 0;
  private done = 0;
  private unverifiedFiles = 0;

  constructor(
    private readonly source: StoredSource,
    private readonly options: ScanOptions,
    private readonly recode: Recoder | undefined,
  ) {
    this.input = inputOf(source);
    this.file = new BufferedInput(this.input, READ_BYTES);
    this.pace = new Pace(options, () => this.progress);
    this.needsContent = options.content === undefined || options.content === 'all';
    const mayAsk = this.needsContent || typeof source.password !== 'function';
    this.content = new ContentReader(this.file, new Keyring(mayAsk ? source : {}), this.pace);
  }

  get progress(): Progress {
    const { done, bytes, entries } = this;
    return { done, total: this.input.size, bytes, entries };
  }

  async open(): Promise<void> {
    const { input, file, pace } = this;
    try {
      this.listing = await Directory.open(input, file, pace);
    } catch (error) {
      if (this.source.salvage !== true || !isDamageError(error)) throw error;
      this.lose({
        start: input.size,
        end: input.size,
        cause: `${error.message} ${WITHOUT_DIRECTORY}`,
      });
      this.listing = new LocalHeaders(file, input.size, pace, (loss) => this.lose(loss));
      this.layout = { ...this.layout, details: 'local-headers' };
    }
    const locked = this.listing.firstEncrypted;
    if (this.options.content !== 'all' || locked === undefined) return;
    try {
      const entry = this.listing.entryAt(locked);
      this.content.start(entry, headerOf(entry, 0, this.recode).path);
      await this.content.read();
    } catch (error) {
      // Damage is told of in its turn, after the entries that come before it.
      if (!isDamageError(error)) throw error;
    }
  }

  async next(): Promise<StoredHeader | undefined> {
    if (this.options.content === 'verified' && this.current?.type === 'file') await this.verify();
    if (this.current !== undefined) this.leave(this.current);
    while (this.ending === undefined) {
      if (this.pace.due()) await this.pace.pause();
      try {
        const entry = this.listing?.next();
        if (entry === undefined) break;
        let header = headerOf(entry, this.entries, this.recode);
        this.content.start(entry, header.path);
        if (header.type === 'symlink') header = await this.completed(header);
        this.entries++;
        this.bytes += header.size;
        this.done = Math.min(Math.max(this.done, header.contentOffset), this.input.size);
        return (this.current = header);
      } catch (error) {
        if (this.source.salvage !== true || !isDamageError(error)) throw error;
        this.lose({ start: error.offset ?? 0, end: error.offset ?? 0, cause: error.message });
      }
    }
    if (this.ending === undefined) this.end();
    return undefined;
  }

  async read(): Promise<Buffer | undefined> {
    if (this.current?.type !== 'file') return undefined;
    if (this.pace.due()) await this.pace.pause();
    try {
      const chunk = await this.content.read();
      this.done = Math.max(this.done, this.content.position);
      return chunk;
    } catch (error) {
      if (isDamageError(error)) this.damage = error;
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.content.close();
    this.input.close();
  }

  private async completed(link: StoredHeader): Promise<StoredHeader> {
    try {
      return await withLinkTarget(link, this.content, this.recode);
    } catch (error) {
      if (this.needsContent || !isLocked(error)) throw error;
      const message = `The link’s target is not known: ${error.message}`;
      this.options.onNotice?.({ kind: 'note', path: toText(link.path), message });
      return { ...link, ambiguity: link.ambiguity ?? 'unread-link' };
    }
  }

  /**
   * Reads what is left of the current entry. Shared data is not read, since that is how a bomb
   * works.
   */
  private async verify(): Promise<void> {
    if (this.current?.ambiguity === 'overlap') return;
    try {
      while ((await this.read()) !== undefined);
    } catch (error) {
      if (isLocked(error) && error.code !== 'wrong-password') this.unverifiedFiles++;
      else if (this.source.salvage !== true || !isDamageError(error)) throw error;
    }
  }

  private leave({ contentOffset, endOffset }: StoredHeader): void {
    if (this.damage !== undefined && this.source.salvage === true) {
      const end = Math.min(endOffset, this.input.size);
      this.lose({ start: contentOffset, end, cause: this.damage.message });
    }
    this.current = this.damage = undefined;
  }

  private lose({ start, end, cause }: Loss): void {
    this.options.onNotice?.({ kind: 'lost', path: '', message: cause, start, end });
  }

  private end(): void {
    const { input, options, unverifiedFiles } = this;
    input.assertUnchanged();
    this.done = input.size;
    this.pace.report();
    const hasJunk = this.listing?.hasJunk === true;
    const unlisted = 'Other entries come before this zip, and its directory does not list them.';
    this.ending = {
      offset: input.size,
      hasMarker: true,
      hiddenEntryOffset: undefined,
      hasJunk,
      omissions: this.listing?.followsEntries === true ? [unlisted] : undefined,
      unverifiedFiles,
    };
    for (const notice of endingNotices(this.ending)) options.onNotice?.(notice);
  }
}

/** Says whether content is sound for all we know, and only cannot be got at. */
function isLocked(error: unknown): error is TarsierError {
  const codes = ['password-needed', 'wrong-password', 'unsupported'];
  return error instanceof TarsierError && codes.includes(error.code);
}
