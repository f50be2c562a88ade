import type { ReadSettings } from '../../../shared/archive-source.js';
import type { Row } from '../../../shared/ipc/browse-calls.js';
import type { StackChoices, StackStatus } from '../../../shared/ipc/stack-calls.js';
import { TarsierError } from '../../engine/base/index.js';
import { ROOT } from '../../engine/model/index.js';
import {
  fateOf,
  imageNamesIn,
  type IndexedArchive,
  stackFactsOf,
} from '../../engine/read/index.js';

const MOST_NOTES = 3;
/** The status is sent ten times a second, and Details has the whole command. */
const LONGEST_COMMAND = 200;

/** Holds what a window knows of an archive as a stack, or as a saved container image. */
export class ShownStack {
  private hasOwnLayers = false;
  /** These are the folders with an entry in them that a later layer deleted. */
  private readonly thinned = new Set<number>();
  private deleted = 0;

  /** `choices` are those of the view before, which stand until this scan has found its own. */
  constructor(
    private readonly archive: IndexedArchive,
    private choices: StackChoices = { images: [], layers: [] },
  ) {}

  get status(): StackStatus | undefined {
    const { source, notices } = this.archive;
    const { images, layers } = this.currentChoices();
    if (images.length === 0 && layers.length === 0 && source.image !== true) return undefined;
    const { image = false, tag, layer } = source;
    const notes = notices.filter(({ kind, path }) => kind === 'note' && path === '');
    return {
      view: { image, tag, layer },
      images,
      layers,
      deleted: this.deleted,
      notes: layers.length === 0 ? [] : notes.slice(0, MOST_NOTES).map(({ message }) => message),
    };
  }

  /** Gives what still holds when the archive is read with other settings. */
  choicesFor({ image = false, tag }: ReadSettings): StackChoices {
    const { source } = this.archive;
    const { images, layers } = this.currentChoices();
    const hasSameLayers = image === (source.image ?? false) && tag === source.tag;
    return { images, layers: hasSameLayers ? layers : [] };
  }

  /** Takes note of an index that is as whole as it will get. */
  async afterScan(signal: AbortSignal): Promise<void> {
    const { archive } = this;
    if (archive.source.layer !== undefined) this.findDeleted();
    if (stackFactsOf(archive.layout) !== undefined || archive.source.image === true) return;
    try {
      this.choices = { images: await imageNamesIn(archive, { signal }), layers: [] };
    } catch (error) {
      // Many archives have a `manifest.json`, and one that cannot be read is no sign of an image.
      if (!(error instanceof TarsierError)) throw error;
    }
  }

  fateAt(node: number): Row['fate'] {
    const { index, source } = this.archive;
    if (source.layer === undefined) return undefined;
    const entry = index.entryOf(node);
    const own = entry === undefined ? undefined : fateOf(this.archive.layout, entry);
    // Most layers store anew the folders that they put something into, which is no news.
    if (own?.kind === 'deleted' || index.typeOf(node) !== 'directory') return own;
    return this.thinned.has(node) ? { kind: 'deleted-within' } : undefined;
  }

  private currentChoices(): StackChoices {
    const facts = this.hasOwnLayers ? undefined : stackFactsOf(this.archive.layout);
    if (facts === undefined) return this.choices;
    this.hasOwnLayers = true;
    return (this.choices = {
      images: facts.image?.choices ?? [],
      layers: facts.layers.map((layer) => ({
        ...layer,
        command: layer.command?.slice(0, LONGEST_COMMAND),
      })),
    });
  }

  private findDeleted(): void {
    const { index, layout } = this.archive;
    for (let entry = 0; entry < index.entries.count; entry++) {
      if (fateOf(layout, entry)?.kind !== 'deleted') continue;
      this.deleted++;
      let folder = index.parentOf(index.nodeOf(entry));
      for (; folder !== ROOT && !this.thinned.has(folder); folder = index.parentOf(folder))
        this.thinned.add(folder);
    }
  }
}
