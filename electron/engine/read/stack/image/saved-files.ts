import type { z } from 'zod';
import { mebibytes } from '../../../../../shared/format.js';
import { LIMITS } from '../../../../../shared/limits.js';
import { quoted } from '../../../../../shared/visible-text.js';
import { fromText } from '../../../base/byte-string.js';
import { TarsierError } from '../../../base/error.js';
import type { ArchiveIndex } from '../../indexed/archive-index.js';
import { linkEnd } from '../../indexed/lookup.js';

/** Finds the files of a saved container image, by the paths that its manifests use. */
export class SavedFiles {
  private bytesRead = 0;

  /** The paths start from the folder `top`. `contentOf` gives all the content of an entry. */
  constructor(
    private readonly index: ArchiveIndex,
    private readonly top: number,
    private readonly contentOf: (entry: number) => Promise<Buffer>,
  ) {}

  /** Gives the entry with a file's content. `docker save` stores a repeated layer as a link. */
  entryAt(path: string): number | undefined {
    const { index } = this;
    const node = index.links.follow(this.top, fromText(path));
    const end = typeof node === 'number' ? linkEnd(index, node) : node;
    return typeof end === 'number' && index.typeOf(end) === 'file' ? index.entryOf(end) : undefined;
  }

  /** Gives undefined for a file that is missing, is no JSON, or has another shape. */
  async json<Shape extends z.ZodType>(
    path: string,
    shape: Shape,
  ): Promise<z.output<Shape> | undefined> {
    const entry = this.entryAt(path);
    if (entry === undefined) return undefined;
    const size = this.index.entries.sizeOf(entry);
    if (size > LIMITS.imageDocumentBytes) {
      const message = `${quoted(path)} is past the limit of ${mebibytes(LIMITS.imageDocumentBytes)} for an image’s manifest.`;
      throw new TarsierError('limit', message);
    }
    this.bytesRead += size;
    if (this.bytesRead > LIMITS.allImageDocumentBytes) {
      const message = `The image’s manifests together are past the limit of ${mebibytes(LIMITS.allImageDocumentBytes)}.`;
      throw new TarsierError('limit', message);
    }
    const text = (await this.contentOf(entry)).toString();
    try {
      return shape.safeParse(JSON.parse(text)).data;
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      throw error;
    }
  }
}
