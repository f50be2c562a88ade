// This file holds what overlays, container images and Debian packages have in common: each is a
// list of archives.
import type { StoredSource } from '../../../../shared/archive-source.js';
import type { ArchiveLayout } from '../../../../shared/excerpt.js';
import { formatCount } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import type { Layer, StackFacts } from '../../../../shared/stack.js';
import { type ByteString, NO_NAME } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import type { AnyFormat, Scan, ScanOptions } from '../../formats/format.js';
import type { Header, StoredHeader } from '../../model/header.js';
import { joined, normalised } from '../../model/path.js';
import { withName } from '../archive-source.js';
import { ArchiveStream } from '../archive-stream.js';
import { LIST_KEYWORD } from './folder-list.js';
import { respelled, type StackPlan } from './plan.js';

const END_MARKER = Buffer.alloc(1024);
const DIGEST_OF_NOTHING = 'e3b0c44298fc';
/** No compression needs more than this to hold nothing. */
const MOST_BLANK_BYTES = 64;

export interface Stack extends StackFacts {
  /** A package's layers only follow each other. In the others, later layers replace and delete. */
  readonly kind: 'stack' | 'image' | 'deb';
  /** Gives a layer as an archive of its own, which lasts until `close`. */
  sourceOf(layer: Layer, job: JobOptions): Promise<StoredSource>;
  /** Gives the folder that a layer's entries are put into. */
  folderOf?(layer: Layer): ByteString;
  /** Releases temporary copies. Reading again makes them again. */
  close?(): Promise<void>;
}

/** Holds what a scan of a stack leaves in the layout, for reading single entries later. */
export interface StackDetails extends StackFacts {
  /** Lists the layers that the scan has come to, with the position of each one's first entry. */
  readonly scanned: { layer: number; firstPosition: number; layout: ArchiveLayout }[];
  /** Holds the saved `StackPlan`, where layers were merged. */
  plan?: Uint8Array[];
  /**
   * Where one layer is read alone, this maps each entry to the later layer that deleted or replaced
   * it, or to 0.
   */
  fates?: { deletedBy: Uint16Array; replacedBy: Uint16Array };
}

export function assertLayerCount(count: number): void {
  if (count <= LIMITS.stackLayers) return;
  const message = `At most ${formatCount(LIMITS.stackLayers)} archives or layers can be read as one, and these are ${formatCount(count)}.`;
  throw new TarsierError('limit', message);
}

/** Gives the settings of a stack that count for each of its layers. */
export function settingsOf({ encoding, salvage, password }: StoredSource): Partial<StoredSource> {
  return { encoding, salvage, password };
}

/** Gives a stretch of an archive's own bytes as an archive. */
export function stretchOf(
  { name, files, range }: StoredSource,
  { start, end }: NonNullable<StoredSource['range']>,
): StoredSource {
  const base = range?.start ?? 0;
  return { name, files, range: { start: base + start, end: base + end } };
}

/** Says how messages name a layer, as the start of a sentence. */
export function labelOf({ kind }: Stack, { number, name }: Layer): string {
  return kind === 'image' ? `Layer ${number}` : name;
}

/** Throws an error again, with the name of the layer that it came from. */
export function blame(stack: Stack, layer: Layer, error: unknown): never {
  if (!(error instanceof TarsierError)) throw error;
  const named = withName(error, layer.name);
  // A layer that is no file of the user's leaves room for the name of the file that it is in.
  if (stack.kind === 'stack' || named === error) throw named;
  throw new TarsierError(error.code, `${labelOf(stack, layer)}: ${error.message}`, error);
}

/** Starts a pass over one layer. */
export async function scanLayer(
  stack: Stack,
  layer: Layer,
  inner: AnyFormat,
  options: ScanOptions,
): Promise<Scan> {
  const source = await stack.sourceOf(layer, { signal: options.signal });
  if (stack.kind === 'image' && (await isBlank(layer, source))) {
    return inner.scan({ name: layer.name, chunks: [END_MARKER] }, options);
  }
  const scan = await inner.scan(source, options);
  // This also keeps a package from holding packages without end.
  if (stack.kind === 'stack' || scan.layout.format === 'tar') return scan;
  await scan.close();
  throw new TarsierError('not-tar', 'This should be a tar archive, and is of another kind.');
}

/**
 * Container tools take a layer of no bytes for an empty one. Its digest tells that from a lost one.
 */
async function isBlank({ name, storedBytes }: Layer, source: StoredSource): Promise<boolean> {
  if (storedBytes === 0) return name === DIGEST_OF_NOTHING;
  if (storedBytes > MOST_BLANK_BYTES) return false;
  const stream = await ArchiveStream.open(source, () => false);
  try {
    return stream.head.length === 0 && (await stream.read()) === undefined;
  } finally {
    await stream.close();
  }
}

/** Gives a layer's header as that of an entry of the stack. */
export function inStack(
  stored: StoredHeader,
  index: number,
  { stack, layer, plan }: { stack: Stack; layer: Layer; plan: StackPlan | undefined },
): StoredHeader {
  if (plan === undefined) {
    return { ...stored, ...namesIn(stack.folderOf?.(layer) ?? NO_NAME, stored), index, layer };
  }
  // A folder's list has been applied. In a copy it would make GNU tar delete what later layers add.
  const pax = stored.pax.has(LIST_KEYWORD)
    ? new Map([...stored.pax].filter(([keyword]) => keyword !== LIST_KEYWORD))
    : stored.pax;
  const { path, linkTarget } = plan.namesOf(index, stored);
  return { ...stored, path, linkTarget, pax, index, layer };
}

function namesIn(folder: ByteString, { type, path, linkTarget }: Header): Partial<Header> {
  if (folder === '') return {};
  const moved = (name: ByteString): ByteString => respelled(name, joined(folder, normalised(name)));
  return { path: moved(path), linkTarget: type === 'hardlink' ? moved(linkTarget) : linkTarget };
}
