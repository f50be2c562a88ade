import type { AnyCompression } from '../../../../shared/compression.js';
import type { StoredSource } from '../../../../shared/archive-source.js';
import type { GlobalRecords } from '../../../../shared/excerpt.js';
import type { Notice } from '../../../../shared/notice.js';
import type { Progress } from '../../../../shared/progress.js';
import type { Layer } from '../../../../shared/stack.js';
import { TarsierError } from '../../base/error.js';
import type { FormatContext, Scan, ScanOptions } from '../../formats/format.js';
import { changedRecords } from '../../model/global-records.js';
import { type Ending, NO_RECORDS, type PaxRecords, type StoredHeader } from '../../model/header.js';
import { fatesIn, mergeLayers } from './merge-layers.js';
import type { StackPlan } from './plan.js';
import { blame, inStack, labelOf, scanLayer, type Stack, type StackDetails } from './stack.js';

/** Holds a layer that is being read. */
interface Reading {
  readonly stack: Stack;
  readonly layer: Layer;
  readonly plan: StackPlan | undefined;
  readonly scan: Scan;
  readonly globals: GlobalRecords[];
  inheritedPax: PaxRecords;
}

/**
 * Gives the entries of a stack. Before it gives the first, it goes through all the layers to work
 * out the final tree. Then it reads them again, and gives the entries that are in that tree.
 */
export class StackScan implements Scan {
  readonly layout: Scan['layout'] & { readonly details: StackDetails };
  ending: Ending | undefined;

  /** The second pass has yet to start these layers. */
  private readonly waiting: Layer[];
  private readonly compressions: AnyCompression[] = [];
  private readonly totalWork: number;
  private mustMerge: boolean;
  private plan: StackPlan | undefined;
  private reading: Reading | undefined;
  private position = 0;
  private entries = 0;
  /**
   * Counts the stored bytes that both passes together are done with, and the content that has gone
   * by.
   */
  private passed = { work: 0, bytes: 0 };

  /** `found` is whatever else the format wants to have in the layout's details. */
  constructor(
    private readonly stack: Stack,
    private readonly source: StoredSource,
    private readonly options: ScanOptions,
    private readonly context: FormatContext,
    found: object = {},
  ) {
    const { kind, layers, image } = stack;
    const { layer: alone } = source;
    this.waiting = layers.filter(({ number }) => alone === undefined || number === alone);
    if (alone !== undefined && this.waiting.length === 0)
      throw new TarsierError('not-found', `There is no layer ${alone}.`);
    this.mustMerge = kind !== 'deb' && alone !== layers.length;
    this.totalWork = sizeOf(this.waiting) + (this.mustMerge ? sizeOf(layers) : 0);
    this.layout = {
      format: kind,
      map: { layers: this.compressions, seekPoints: [] },
      details: { ...found, layers, image, scanned: [] },
    };
  }

  get progress(): Progress {
    return this.progressWith(this.passed.work, this.reading?.scan.progress);
  }

  async next(): Promise<StoredHeader | undefined> {
    if (this.mustMerge) await this.merge();
    for (let reading; (reading = this.reading ?? (await this.startLayer())) !== undefined;) {
      let header;
      try {
        header = await reading.scan.next();
      } catch (error) {
        blame(this.stack, reading.layer, error);
      }
      if (header === undefined) {
        await this.endLayer(reading);
        continue;
      }
      if (header.inheritedPax !== reading.inheritedPax) noteGlobals(reading, header);
      const position = this.position++;
      if (this.plan === undefined || this.plan.positionOf(this.entries) === position)
        return inStack(header, this.entries++, reading);
    }
    return undefined;
  }

  async read(): Promise<Buffer | undefined> {
    const { reading } = this;
    if (reading === undefined) return undefined;
    try {
      return await reading.scan.read();
    } catch (error) {
      return blame(this.stack, reading.layer, error);
    }
  }

  async close(): Promise<void> {
    try {
      await this.reading?.scan.close();
    } finally {
      await this.stack.close?.();
    }
  }

  private async merge(): Promise<void> {
    const { stack, source, options, layout } = this;
    const merged = await mergeLayers(stack, this.context, {
      signal: options.signal,
      content: options.content,
      salvage: source.salvage,
      onProgress: ({ number }, progress) => {
        const before = sizeOf(stack.layers.slice(0, number - 1));
        options.onProgress?.({ ...this.progressWith(before, progress), bytes: 0 });
      },
    });
    const [first] = this.waiting;
    if (source.layer !== undefined && first !== undefined) {
      layout.details.fates = fatesIn(merged, first);
    } else {
      const { plan, notices } = merged.merger.finish();
      this.plan = plan;
      layout.details.plan = plan.save();
      for (const notice of notices) options.onNotice?.(notice);
    }
    this.passed.work = sizeOf(stack.layers);
    this.mustMerge = false;
  }

  private async startLayer(): Promise<Reading | undefined> {
    const { stack, options, plan } = this;
    const [layer] = this.waiting;
    if (layer === undefined) return undefined;
    const scan = await scanLayer(stack, layer, this.context.inner, {
      signal: options.signal,
      seekPoints: options.seekPoints,
      content: options.content,
      onProgress: () => options.onProgress?.(this.progress),
      onNotice: (notice) => options.onNotice?.(withLabel(notice, labelOf(stack, layer))),
    }).catch((error: unknown) => blame(stack, layer, error));
    this.waiting.shift();
    const { scanned } = this.layout.details;
    if (scanned.length === 0) this.compressions.push(...scan.layout.map.layers);
    const globals: GlobalRecords[] = [];
    const layout = { ...scan.layout, globals };
    scanned.push({ layer: layer.number, firstPosition: this.position, layout });
    return (this.reading = { stack, layer, plan, scan, globals, inheritedPax: NO_RECORDS });
  }

  private async endLayer({ layer, scan }: Reading): Promise<void> {
    this.ending = together(this.ending, scan.ending);
    this.passed = { work: this.passed.work + layer.storedBytes, bytes: this.progress.bytes };
    this.reading = undefined;
    await scan.close();
  }

  private progressWith(work: number, inLayer: Progress | undefined): Progress {
    const { done = 0, bytes = 0 } = inLayer ?? {};
    const { totalWork: total, entries, passed } = this;
    return { done: Math.min(work + done, total), total, bytes: passed.bytes + bytes, entries };
  }
}

function sizeOf(layers: readonly Layer[]): number {
  return layers.reduce((sum, { storedBytes }) => sum + storedBytes, 0);
}

/** The checks must hear of what is wrong with the end of any layer, not only of the last. */
function together(earlier: Ending | undefined, later: Ending | undefined): Ending | undefined {
  if (earlier === undefined || later === undefined) return earlier ?? later;
  return {
    ...(earlier.zeroFill === undefined ? later : earlier),
    hiddenEntryOffset: earlier.hiddenEntryOffset ?? later.hiddenEntryOffset,
    continuedFile: earlier.continuedFile ?? later.continuedFile,
    oddities: [...new Set([earlier, later].flatMap(({ oddities = [] }) => oddities))],
    omissions: [earlier, later].flatMap(({ omissions = [] }) => omissions),
    unverifiedFiles: (earlier.unverifiedFiles ?? 0) + (later.unverifiedFiles ?? 0),
  };
}

function withLabel(notice: Notice, label: string): Notice {
  return { ...notice, message: `${label}: ${notice.message}` };
}

/** A layer's global pax records end with it, so each layer has a list of its own. */
function noteGlobals(reading: Reading, { index, inheritedPax }: StoredHeader): void {
  const records = changedRecords(reading.inheritedPax, inheritedPax);
  if (records.length > 0) reading.globals.push({ firstEntry: index, records });
  reading.inheritedPax = inheritedPax;
}
