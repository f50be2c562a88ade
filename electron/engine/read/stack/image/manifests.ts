// Finds the images in a saved file: in OCI's layout, in that of `docker save`, or in Docker's
// oldest.
import { z } from 'zod';
import { formatCount } from '../../../../../shared/format.js';
import { LIMITS } from '../../../../../shared/limits.js';
import { quoted } from '../../../../../shared/visible-text.js';
import { TarsierError } from '../../../base/error.js';
import { assertLayerCount } from '../stack.js';
import type { SavedFiles } from './saved-files.js';

/** Describes an image as a manifest tells of it. Its parts are paths among the saved files. */
export interface Manifest {
  readonly tags: readonly string[];
  readonly config: string;
  /** The bottom layer comes first. */
  readonly layers: readonly string[];
  readonly isEncrypted?: boolean;
}

const descriptor = z.object({
  digest: z.string(),
  mediaType: z.string().nullish(),
  annotations: z.record(z.string(), z.unknown()).nullish(),
});
type Descriptor = z.output<typeof descriptor>;

const ociIndex = z.object({ manifests: z.array(descriptor) });
const ociManifest = z.object({ config: descriptor, layers: z.array(descriptor).nullish() });
const dockerManifests = z.array(
  z.object({
    Config: z.string(),
    RepoTags: z.array(z.string()).nullish(),
    Layers: z.array(z.string()).nullable(),
  }),
);
const repositories = z.record(z.string(), z.record(z.string(), z.string()));
const legacyLayer = z.object({ id: z.string(), parent: z.string().nullish() });

/** The first has the whole name where Docker or containerd saved the image. */
const NAME_ANNOTATIONS = ['io.containerd.image.name', 'org.opencontainers.image.ref.name'];
/** Build records and signatures are stored as images too, with layers that hold no files. */
const NOT_FILES = /json|in-toto|signature/;

/**
 * Counts the manifests that are read, since a few small indexes can name each other many times
 * over.
 */
type Count = () => void;

/** An image comes once for each way in which it is named. */
export async function manifestsIn(files: SavedFiles): Promise<Manifest[]> {
  let manifests = 0;
  const count: Count = () => {
    if (++manifests > LIMITS.imageManifests) throw tooMany();
  };
  const index = await files.json('index.json', ociIndex);
  const found = await inIndex(files, index?.manifests ?? [], [], count);
  for (const image of (await files.json('manifest.json', dockerManifests)) ?? []) {
    count();
    found.push({ tags: image.RepoTags ?? [], config: image.Config, layers: image.Layers ?? [] });
  }
  return found.length > 0 ? found : inRepositories(files, count);
}

async function inIndex(
  files: SavedFiles,
  listed: readonly Descriptor[],
  inherited: readonly string[],
  count: Count,
): Promise<Manifest[]> {
  const found: Manifest[] = [];
  for (const item of listed) {
    count();
    const name = NAME_ANNOTATIONS.map((key) => item.annotations?.[key]).find(Boolean);
    const tags = inherited.length === 0 && typeof name === 'string' ? [name] : inherited;
    const path = blobOf(item);
    // An index often names all of an image's platforms, of which only one was saved.
    if (files.entryAt(path) === undefined) continue;
    const document = await files.json(path, z.union([ociIndex, ociManifest]));
    if (document === undefined) throw damagedManifest(path);
    if ('manifests' in document) {
      found.push(...(await inIndex(files, document.manifests, tags, count)));
      continue;
    }
    const layers = document.layers ?? [];
    if (layers.some(({ mediaType }) => NOT_FILES.test(mediaType ?? ''))) continue;
    found.push({
      tags,
      config: blobOf(document.config),
      layers: layers.map(blobOf),
      isEncrypted: layers.some(({ mediaType }) => mediaType?.endsWith('+encrypted')),
    });
  }
  return found;
}

/** Before Docker 1.10, a tag named the top layer, and each layer named its parent. */
async function inRepositories(files: SavedFiles, count: Count): Promise<Manifest[]> {
  const found: Manifest[] = [];
  const parents = new Map<string, string | undefined>();
  const all = (await files.json('repositories', repositories)) ?? {};
  for (const [repository, tags] of Object.entries(all)) {
    for (const [tag, top] of Object.entries(tags)) {
      count();
      if (files.entryAt(`${top}/json`) === undefined) continue;
      const layers: string[] = [];
      for (let id: string | undefined = top; id !== undefined; id = parents.get(id)) {
        assertLayerCount(layers.push(`${id}/layer.tar`));
        if (parents.has(id)) continue;
        const layer = await files.json(`${id}/json`, legacyLayer);
        if (layer === undefined) throw damagedManifest(`${id}/json`);
        parents.set(id, layer.parent || undefined);
      }
      found.push({
        tags: [`${repository}:${tag}`],
        config: `${top}/json`,
        layers: layers.reverse(),
      });
    }
  }
  return found;
}

function blobOf({ digest }: Descriptor): string {
  return `blobs/${digest.replace(':', '/')}`;
}

function damagedManifest(path: string): TarsierError {
  const message = `The image’s manifest ${quoted(path)} cannot be read; save the image again.`;
  return new TarsierError('not-tar', message);
}

function tooMany(): TarsierError {
  const message = `The file has more than ${formatCount(LIMITS.imageManifests)} image manifests, which is the limit.`;
  return new TarsierError('limit', message);
}
