// This file reads a saved container image as the file system that its layers add up to.
import type { StoredSource } from '../../../../../shared/archive-source.js';
import type { ArchiveLayout } from '../../../../../shared/excerpt.js';
import type { Layer, StackFacts } from '../../../../../shared/stack.js';
import { quoted } from '../../../../../shared/visible-text.js';
import { TarsierError } from '../../../base/error.js';
import type { Format } from '../../../formats/format.js';
import { changedOnDisk } from '../../../io/stamp.js';
import { settingsOf, type Stack, type StackDetails } from '../stack.js';
import { StackAccess } from '../stack-access.js';
import { StackScan } from '../stack-scan.js';
import { chooseImage, commandsOf, imagesIn, shortId } from './catalogue.js';
import { type Blob, SavedImage } from './saved-image.js';

/** Says where the layers are. */
interface Found {
  readonly savedLayout: ArchiveLayout;
  readonly blobs: readonly Blob[];
}

export const IMAGE: Format = {
  async scan(source, options, context) {
    const { signal, onProgress, onNotice } = options;
    const job = { signal, onProgress, onNotice };
    const { saved, index, files } = await SavedImage.scan(rawSourceOf(source), job, context.inner);
    try {
      const images = await imagesIn(files);
      if (images.length === 0) throw noImage();
      const image = chooseImage(images, source.tag);
      if (image.isEncrypted === true) {
        const message = 'The image’s layers are encrypted; decrypt it first, as with skopeo copy.';
        throw new TarsierError('unsupported', message);
      }
      const commands = await commandsOf(files, image);
      const blobs: Blob[] = [];
      const layers = image.layers.map((path, below): Layer => {
        const entry = files.entryAt(path);
        if (entry === undefined) throw missingLayer(below + 1, path);
        blobs.push({ entry, locator: index.entries.offsetOf(entry) });
        const storedBytes = index.entries.sizeOf(entry);
        return { number: below + 1, name: shortId(path), storedBytes, command: commands[below] };
      });
      // A stream that cannot seek is gone through only once if the layers are taken in stored
      // order.
      for (const blob of blobs.toSorted((a, b) => a.entry - b.entry))
        await saved.sourceOf(blob, job);

      const facts = {
        layers,
        image: { chosen: image.name, choices: images.map(({ name }) => name) },
      };
      const found: Found = { savedLayout: saved.layout, blobs };
      return new StackScan(stackOf(source, saved, facts, blobs), source, options, context, found);
    } catch (error) {
      await saved.close();
      throw error;
    }
  },

  async access(source, layout, { inner }) {
    const details = layout.details as StackDetails & Found;
    const saved = new SavedImage(rawSourceOf(source), details.savedLayout, inner);
    return new StackAccess(stackOf(source, saved, details, details.blobs), details, inner);
  },
};

function rawSourceOf(source: StoredSource): StoredSource {
  return { ...source, image: undefined, tag: undefined, layer: undefined };
}

function stackOf(
  source: StoredSource,
  saved: SavedImage,
  { layers, image }: StackFacts,
  blobs: readonly Blob[],
): Stack {
  return {
    kind: 'image',
    layers,
    image,
    async sourceOf({ number, name }, job) {
      const blob = blobs[number - 1];
      if (blob === undefined) throw changedOnDisk();
      return { ...(await saved.sourceOf(blob, job)), ...settingsOf(source), name };
    },
    close: () => saved.close(),
  };
}

function noImage(): TarsierError {
  const message =
    'This is not a saved container image, since no manifest in it names one; read it as an ordinary archive.';
  return new TarsierError('not-tar', message);
}

function missingLayer(number: number, path: string): TarsierError {
  const message = `Layer ${number} of the image, ${quoted(path)}, is not in the file; pull the whole image, and save it again.`;
  return new TarsierError('not-found', message);
}
