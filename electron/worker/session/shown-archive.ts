import type { Failure } from '../../../shared/failure.js';
import type { ArchiveStatus } from '../../../shared/ipc/browse-calls.js';
import { LIMITS } from '../../../shared/limits.js';
import type { Progress } from '../../../shared/progress.js';
import { toFailure } from '../../engine/base/index.js';
import { titleOf } from '../../engine/checks/index.js';
import {
  type ArchiveFile,
  type IndexCache,
  IndexedArchive,
  scan,
} from '../../engine/read/index.js';
import { IndexSource } from './browse/tree-source.js';
import { TreeView } from './browse/tree-view.js';
import { guessEncoding } from './guess-encoding.js';
import { judgeRoot } from './judge-root.js';

const FORMAT_NAMES: Readonly<Record<string, string>> = { v7: 'V7', gnu: 'GNU' };

export interface Opening {
  readonly file: ArchiveFile;
  readonly name: string;
  readonly salvage: boolean;
  readonly encoding?: string | undefined;
  readonly guessedEncoding?: string | undefined;
  readonly cache?: IndexCache | undefined;
  /** Why the file cannot be read at all. */
  readonly refusal?: Failure;
  /** For an archive inside another: the node that holds it there. Its file is a private copy. */
  readonly node?: number | undefined;
}

/** One archive in a window: its scan, its index and its view. */
export class ShownArchive {
  readonly archive: IndexedArchive;
  readonly view: TreeView;
  /** Resolves when the scan has ended, however it did. */
  readonly scanned: Promise<void>;
  expectedRoot: string | undefined;

  private readonly closing = new AbortController();
  private phase: ArchiveStatus['phase'] = 'scanning';
  private failure: Failure | undefined;
  private progress: Progress;
  private guessedEncoding: string | undefined;
  private wantedRoot: string | undefined;

  constructor(
    readonly opening: Opening,
    private readonly onChange: () => void,
  ) {
    this.archive = new IndexedArchive(opening.file, opening.encoding);
    this.view = new TreeView(new IndexSource(this.archive.index, this.archive.findings));
    this.progress = { done: 0, total: opening.file.size, bytes: 0, entries: 0 };
    this.guessedEncoding = opening.guessedEncoding;
    this.scanned = Promise.resolve().then(() => this.run());
  }

  get status(): Omit<ArchiveStatus, 'trail' | 'generation' | 'changedOnDisk'> {
    const { index, findings, tar, file, encoding, notices } = this.archive;
    const { phase, failure, progress, expectedRoot, guessedEncoding } = this;
    const lost = notices
      .filter(({ kind }) => kind === 'lost')
      .map(({ start = 0, end = 0 }) => ({ start, end }));
    return {
      ...{ phase, failure, progress, expectedRoot, encoding, guessedEncoding },
      name: this.opening.name,
      entries: index.entries.count,
      contentBytes: index.entries.contentBytes,
      storedBytes: file.size,
      compression: tar.map.layers,
      formats: Object.entries(index.entries.formats)
        .sort(([, a], [, b]) => b - a)
        .map(([format]) => FORMAT_NAMES[format] ?? format),
      lost: this.opening.salvage ? lost : undefined,
      findings: findings.all.map(({ kind: { check, code, severity }, count }) => {
        return { check, code, severity, count, title: titleOf({ code, severity }) };
      }),
      findingsRevision: findings.revision,
    };
  }

  /** Takes effect once the scan has ended. Of several calls, the last counts. */
  async expectRoot(root: string | undefined): Promise<void> {
    this.wantedRoot = root;
    await this.scanned;
    const isStale = (): boolean => this.wantedRoot !== root || this.closing.signal.aborted;
    if (root === this.expectedRoot || !(await judgeRoot(this.archive, root, isStale))) return;
    this.expectedRoot = root;
    this.onChange();
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.scanned;
    await this.archive.close();
  }

  private async run(): Promise<void> {
    const { archive, opening } = this;
    const slot = opening.salvage ? undefined : opening.cache?.slotFor(archive);
    const wasCached = slot?.load() === true;
    try {
      this.failure = opening.refusal;
      if (!wasCached && this.failure === undefined) await this.scan();
    } catch (error) {
      this.failure = toFailure(error);
    }
    this.phase = this.failure === undefined ? 'done' : 'failed';
    if (this.closing.signal.aborted) return;
    this.guessedEncoding ??= await guessEncoding(archive);
    this.onChange();
    if (this.phase === 'done' && !wasCached) slot?.store();
    void this.view.prepare(this.closing.signal);
  }

  private scan(): Promise<void> {
    return scan(this.archive, {
      check: true,
      maxEntries: LIMITS.windowEntries,
      salvage: this.opening.salvage,
      signal: this.closing.signal,
      onProgress: (progress) => {
        this.progress = progress;
        this.onChange();
      },
      onEntry: ({ index }) => {
        if (index === 0) this.onChange();
        return undefined;
      },
    });
  }
}
