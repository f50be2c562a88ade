import { randomUUID } from 'node:crypto';
import { ARCHIVE_FORMATS } from '../../../shared/archive-format.js';
import type { StoredSource } from '../../../shared/archive-source.js';
import type { Failure } from '../../../shared/failure.js';
import type { ArchiveStatus } from '../../../shared/ipc/browse-calls.js';
import type { StackChoices } from '../../../shared/ipc/stack-calls.js';
import { LIMITS } from '../../../shared/limits.js';
import type { Progress } from '../../../shared/progress.js';
import { toFailure } from '../../engine/base/index.js';
import { INCOMPLETE_ARCHIVE, titleOf } from '../../engine/checks/index.js';
import { type IndexCache, IndexedArchive, sizeOf } from '../../engine/read/index.js';
import { IndexSource } from './browse/tree-source.js';
import { TreeView } from './browse/tree-view.js';
import { digestOf, stampsOf } from './digest.js';
import { guessEncoding } from './guess-encoding.js';
import { judgeRoot } from './judge-root.js';
import { ShownStack } from './shown-stack.js';

const FORMAT_NAMES: Readonly<Record<string, string>> = {
  v7: 'V7',
  gnu: 'GNU',
  ...Object.fromEntries(Object.entries(ARCHIVE_FORMATS).map(([name, { label }]) => [name, label])),
};

/** A larger archive is read a second time only once it has edits to keep. */
const DIGESTED_BYTES = 64_000_000;

export interface Opening {
  readonly source: StoredSource;
  readonly guessedEncoding?: string | undefined;
  readonly choices?: StackChoices | undefined;
  readonly cache?: IndexCache | undefined;
  /** Says why the file cannot be read at all. */
  readonly refusal?: Failure;
  /** An archive inside another has the node that holds it there. Its file is a private copy. */
  readonly node?: number | undefined;
}

/** Holds one archive of a window, with its scan, its index and its view. */
export class ShownArchive {
  readonly id = randomUUID();
  readonly archive: IndexedArchive;
  readonly view: TreeView;
  readonly stack: ShownStack;
  /** Resolves when the scan has ended, however it did. */
  readonly scanned: Promise<void>;
  expectedRoot: string | undefined;
  /** Says whether edits wait to be saved, or to be redone. */
  hasEdits = false;

  private readonly closing = new AbortController();
  private phase: ArchiveStatus['phase'] = 'scanning';
  private failure: Failure | undefined;
  private progress: Progress;
  private guessedEncoding: string | undefined;
  private wantedRoot: string | undefined;
  private digest: Promise<string | undefined> | undefined;

  constructor(
    readonly opening: Opening,
    private readonly onChange: () => void,
  ) {
    this.archive = new IndexedArchive(opening.source);
    this.stack = new ShownStack(this.archive, opening.choices);
    this.view = new TreeView(
      new IndexSource(
        this.archive.index,
        this.archive.findings,
        () => this.expectedRoot !== undefined,
        (node) => this.stack.fateAt(node),
      ),
    );
    this.progress = { done: 0, total: sizeOf(opening.source), bytes: 0, entries: 0 };
    this.guessedEncoding = opening.guessedEncoding;
    this.scanned = Promise.resolve().then(() => this.run());
  }

  get status(): Omit<
    ArchiveStatus,
    'trail' | 'scans' | 'generation' | 'changedOnDisk' | 'diskChange'
  > {
    const { index, findings, layout, source, notices } = this.archive;
    const { name, encoding, salvage } = source;
    const { phase, failure, progress, expectedRoot, guessedEncoding } = this;
    const lost = notices
      .filter(({ kind }) => kind === 'lost')
      .map(({ start = 0, end = 0, amountUnknown }) => ({ start, end, amountUnknown }));
    return {
      ...{ phase, failure, progress, expectedRoot, encoding, guessedEncoding },
      name,
      loneFile: !index.entries.hasFolder,
      entries: index.entries.count,
      contentBytes: index.entries.contentBytes,
      storedBytes: sizeOf(source) ?? 0,
      parts: source.files.length,
      lacksPart: source.missingPart !== undefined,
      warnings: this.warnings,
      format: layout.format,
      compression: layout.map.layers,
      formats: Object.entries(index.entries.formats)
        .sort(([, a], [, b]) => b - a)
        .map(([format]) => FORMAT_NAMES[format] ?? format),
      lost: salvage ? lost : undefined,
      findings: findings.all.map(({ kind: { check, code, severity }, count }) => {
        return { check, code, severity, count, title: titleOf({ code, severity }) };
      }),
      findingsRevision: findings.revision,
      stack: this.stack.status,
    };
  }

  private get warnings(): string[] {
    const list = this.archive.findings.listOf(INCOMPLETE_ARCHIVE);
    return (list?.page(0, list.count) ?? []).map(({ message }) => message);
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

  /**
   * Reads the file once more, in the background, so that a later touch can be told from a change.
   */
  rememberContent(): void {
    this.digest ??= digestOf(this.archive.source, this.closing.signal);
  }

  /** Returns whether these files are known to hold the bytes that were scanned. */
  async isHeldBy(other: StoredSource): Promise<boolean> {
    const { source } = this.archive;
    if (sizeOf(other) !== sizeOf(source)) return false;
    if (stampsOf(other) === stampsOf(source)) return true;
    const before = await this.digest;
    return before !== undefined && before === (await digestOf(other, this.closing.signal));
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.scanned;
    await this.archive.close();
  }

  private async run(): Promise<void> {
    const { archive, opening } = this;
    try {
      this.failure = opening.refusal;
      if (this.failure === undefined) await this.fill();
    } catch (error) {
      this.failure = toFailure(error);
    }
    await this.stack.afterScan(this.closing.signal);
    this.phase = this.failure === undefined ? 'done' : 'failed';
    if (this.closing.signal.aborted) return;
    this.guessedEncoding ??= await guessEncoding(archive);
    this.onChange();
    archive.store();
    const isSmall = (sizeOf(opening.source) ?? 0) <= DIGESTED_BYTES;
    if (isSmall && opening.refusal === undefined && opening.node === undefined)
      this.rememberContent();
    void this.view.prepare(this.closing.signal);
  }

  private fill(): Promise<void> {
    return this.archive.fill({
      check: true,
      content: 'unneeded',
      maxEntries: LIMITS.windowEntries,
      cache: this.opening.cache,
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
