// This file lists the images in a saved file, under the names by which a user chooses one.
import { z } from 'zod';
import { quoted } from '../../../../../shared/visible-text.js';
import { TarsierError } from '../../../base/error.js';
import { assertLayerCount } from '../stack.js';
import { type Manifest, manifestsIn } from './manifests.js';
import type { SavedFiles } from './saved-files.js';

const LONGEST_NAME = 300;
const LONGEST_COMMAND = 4000;
const MOST_NAMED = 20;

export interface Image extends Manifest {
  /**
   * No other image in the file has this name. It is a tag, with the platform or the ID where that
   * is needed.
   */
  readonly name: string;
  /** The platform reads like `linux/arm64/v8`. It is empty where the image does not say. */
  readonly platform: string;
}

const text = z.string().optional().catch(undefined);
const configuration = z.object({
  os: text,
  architecture: text,
  variant: text,
  history: z.array(z.object({ created_by: text, empty_layer: z.boolean().nullish() })).catch([]),
});

export async function imagesIn(files: SavedFiles): Promise<Image[]> {
  const distinct = new Map<string, Manifest>();
  for (const manifest of await manifestsIn(files)) {
    assertLayerCount(manifest.layers.length);
    // Docker writes both layouts into one file, and an image can have several tags.
    const key = JSON.stringify([manifest.config, manifest.layers]);
    const earlier = distinct.get(key);
    const tags = new Set([...(earlier?.tags ?? []), ...manifest.tags.map(shortTag)]);
    distinct.set(key, { ...(earlier ?? manifest), tags: [...tags] });
  }
  const all = [...distinct.values()];
  // The manifests of platforms that were never pulled can be there without their layers.
  const saved = all.filter(({ layers }) =>
    layers.some((path) => files.entryAt(path) !== undefined),
  );

  const images: Omit<Image, 'name'>[] = [];
  for (const manifest of saved.length > 0 ? saved : all) {
    const { os, architecture, variant } = (await files.json(manifest.config, configuration)) ?? {};
    const platform = [os, architecture, variant].filter(Boolean).join('/').slice(0, LONGEST_NAME);
    images.push({ ...manifest, platform });
  }
  const candidates = images.map(({ tags: [tag], platform, config }, place) => {
    const base = tag ?? shortId(config);
    return [base, `${base}@${platform}`, `${base}@${platform}#${place + 1}`];
  });
  return images.map((image, place) => {
    const isOwn = (name: string, rank: number): boolean =>
      candidates.every((names, other) => other === place || names[rank] !== name);
    return { ...image, name: candidates[place]?.find(isOwn) ?? image.config };
  });
}

/** `wanted` is an image's name, any of its tags, a part of one, its platform, or `TAG@PLATFORM`. */
export function chooseImage(images: readonly Image[], wanted: string | undefined): Image {
  const ways: ((image: Image, wanted: string) => boolean)[] = [
    ({ name }, given) => name === given,
    (image, given) => fits(image, given, (tag) => [tag, tag.replace(/:latest$/, '')]),
    (image, given) => fits(image, given, (tag) => tag.split(/:(?=[^:/]*$)/)),
  ];
  const fitting =
    wanted === undefined
      ? images
      : (ways
          .map((way) => images.filter((image) => way(image, shortTag(wanted))))
          .find((found) => found.length > 0) ?? []);
  const [image] = fitting;
  if (image !== undefined && fitting.length === 1) return image;
  if (image === undefined) {
    const message = `No image here is called ${quoted(wanted ?? '')}; there is ${namesOf(images)}.`;
    throw new TarsierError('not-found', message);
  }
  throw new TarsierError('tag-needed', `There are several images, so choose ${namesOf(fitting)}.`);
}

/** Gives the command that made each layer. A history that does not fit the layers gives none. */
export async function commandsOf(
  files: SavedFiles,
  { config, layers }: Image,
): Promise<(string | undefined)[]> {
  const { history = [] } = (await files.json(config, configuration)) ?? {};
  const steps = history.filter((step) => step.empty_layer !== true);
  if (steps.length !== layers.length) return [];
  return steps.map(({ created_by: command = '' }) => {
    // Docker's builders wrap each line of a Dockerfile like this.
    const bare = command.replace(/^\/bin\/sh -c #\(nop\) +| # buildkit$/g, '');
    return (
      (bare.length > LONGEST_COMMAND ? `${bare.slice(0, LONGEST_COMMAND)}…` : bare) || undefined
    );
  });
}

/** Gives the first digits of the digest in a path, by which Docker names images and layers too. */
export function shortId(path: string): string {
  return /[\da-f]{12}(?=[\da-f]{52})/.exec(path)?.[0] ?? path.slice(0, LONGEST_NAME);
}

function fits(
  { tags, platform, config }: Image,
  given: string,
  spellings: (tag: string) => string[],
): boolean {
  const isNamed = (name: string): boolean =>
    name === shortId(config) || tags.some((tag) => spellings(tag).includes(name));
  const runsOn = (name: string): boolean => name !== '' && `/${platform}/`.includes(`/${name}/`);
  const cut = given.lastIndexOf('@');
  const isBoth = cut > 0 && isNamed(given.slice(0, cut)) && runsOn(given.slice(cut + 1));
  return isNamed(given) || runsOn(given) || isBoth;
}

/** Docker leaves its own registry out of the names that it shows. */
function shortTag(tag: string): string {
  return tag.replace(/^docker\.io\/(?:library\/)?/, '').slice(0, 3 * LONGEST_NAME);
}

function namesOf(images: readonly Image[]): string {
  const names = images.slice(0, MOST_NAMED).map(({ name }) => quoted(name));
  if (images.length > MOST_NAMED) names.push(`one of ${images.length - MOST_NAMED} more`);
  return new Intl.ListFormat('en', { type: 'disjunction' }).format(names);
}
