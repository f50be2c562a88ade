// Turns the items that were asked for into the places where the walk starts.
import {
  byteString,
  type ByteString,
  NO_NAME,
  quotedName,
  toText,
} from '../../base/byte-string.js';
import { diskError, systemCode, TarsierError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import { childOf, fs, toDiskPath } from '../../io/disk.js';
import { locationOf, Locator } from '../../io/location.js';
import { folderOf, joined } from '../../model/path.js';
import type { PackItem } from './items.js';
import type { Troubles } from './troubles.js';

export interface StartOptions {
  /** Packs the items in the order given. Each folder's contents are still sorted. */
  readonly keepOrder?: boolean | undefined;
  /** Stores what symlinks point to. */
  readonly followLinks?: boolean | undefined;
}

/** A start is an item whose `source` is a real path, and which no folder before it brings along. */
export interface Start extends PackItem {
  readonly position: number;
}

/** Gives the starts in archive order. It throws if two things want one name. */
export async function startsOf(
  items: readonly PackItem[],
  options: StartOptions,
  { root, troubles, pace }: { root: ByteString; troubles: Troubles; pace: Pace },
): Promise<Start[]> {
  const locator = new Locator();
  let found: Start[] = [];
  // A mistyped name should fail before gigabytes of its neighbours have been packed.
  for (const [position, { source: given, name }] of items.entries()) {
    if (pace.due()) await pace.pause();
    const source = locator.locate(name === '' ? childOf(given, '.') : given);
    try {
      fs.lstatSync(toDiskPath(source));
      found.push({ source, name, position });
    } catch (error) {
      if (systemCode(error) === 'ENOENT' && toText(given).includes('\ufffd')) throw notUtf8(given);
      troubles.cannotRead({ source, path: joined(root, name) }, error);
    }
  }
  const top = found.find(({ name }) => name === '');
  found = found.flatMap((start) =>
    start.name === '' && start.source !== top?.source ? contentsOf(start) : start,
  );

  const kept = new Map<ByteString, Start>();
  for (const start of inArchiveOrder(found)) {
    if (pace.due()) await pace.pause();
    const outer = nearestOuter(kept, start.name);
    const isCovered = outer !== undefined && covers(outer, start, options);
    const goesFirst = options.keepOrder === true && start.position < (outer?.position ?? 0);
    if (!isCovered || goesFirst) kept.set(start.name, start);
  }
  const starts = [...kept.values()];
  return options.keepOrder === true ? starts.sort((a, b) => a.position - b.position) : starts;
}

function notUtf8(given: ByteString): TarsierError {
  const message = `Cannot read ${quotedName(given)}: a name that is not UTF-8 cannot be given as an argument; pack its folder, or list it for --files-from.`;
  return new TarsierError('not-found', message);
}

/** The top level can hold the contents of several folders, where their names differ. */
function contentsOf({ source, position }: Start): Start[] {
  try {
    return fs
      .readdirSync(toDiskPath(source), 'latin1')
      .map((name) => ({ source: childOf(source, name), name: byteString(name), position }));
  } catch (error) {
    throw diskError(error, `read ${quotedName(source)}`);
  }
}

/** Sorts by bytes, with each folder's contents straight after it. */
function inArchiveOrder(starts: readonly Start[]): Start[] {
  return starts
    .map((start) => ({ start, key: start.name.replaceAll('/', '\0') }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ start }) => start);
}

function nearestOuter(kept: ReadonlyMap<ByteString, Start>, name: ByteString): Start | undefined {
  let place = name;
  while (place !== NO_NAME && !kept.has(place)) place = folderOf(place);
  return kept.get(place);
}

/**
 * Says whether walking `outer` comes to `inner` under its name. It throws if it comes to something
 * else there.
 */
function covers(outer: Start, inner: Start, { followLinks }: StartOptions): boolean {
  const names = inner.name.slice(outer.name.length).split('/').filter(Boolean);
  const reached = names.reduce(childOf, outer.source);
  if (reached === inner.source) return true;
  const resolved = (source: ByteString): ByteString => locationOf(childOf(source, '.'));
  const isSame =
    locationOf(reached) === inner.source || resolved(reached) === resolved(inner.source);
  if (isSame && followLinks === true) return true;
  if (isFree(outer.source, names)) return false;

  const message = isSame
    ? `${quotedName(outer.source)} would store a symlink where ${quotedName(inner.name)} needs a folder; leave one of them out, or follow links.`
    : `${quotedName(reached)} and ${quotedName(inner.source)} would both claim the name ${quotedName(inner.name)} in the archive; pack them from a common folder, or rename one.`;
  throw new TarsierError('invalid-argument', message);
}

/** Says whether these names lead through real folders to a place where there is nothing. */
function isFree(folder: ByteString, names: readonly string[]): boolean {
  let source = folder;
  for (const name of names) {
    if (!fs.lstatSync(toDiskPath(source)).isDirectory()) return false;
    source = childOf(source, name);
    if (fs.lstatSync(toDiskPath(source), { throwIfNoEntry: false }) === undefined) return true;
  }
  return false;
}
