import { posix } from 'node:path';
import { countOf } from '../../../../shared/format.js';
import type { Notice } from '../../../../shared/notice.js';
import {
  byteString,
  type ByteString,
  NO_NAME,
  quotedName,
  toText,
} from '../../base/byte-string.js';
import type { Pace } from '../../base/job.js';
import { isClosedFolder, isMacMetadata } from '../../checks/portability.js';
import { hasSystemRecords } from '../../model/attribute-records.js';
import { BackslashPaths } from '../../model/backslash-paths.js';
import { type Header, makeHeader, type StoredHeader } from '../../model/header.js';
import {
  folderOf,
  hasParentComponent,
  hasRoot,
  lastName,
  normalised,
  withSlashes,
} from '../../model/path.js';
import { ROOT } from '../../model/path-tree.js';
import type { ArchiveReader } from '../../read/archive-reader.js';
import { ArchiveIndex } from '../../read/indexed/archive-index.js';
import type { RewritePlan } from '../../write/rewrite.js';
import { PortableLayout } from './portable-layout.js';
import { PortableLinks } from './portable-links.js';

const SET_ID_BITS = 0o6000;
/** From this size on a file needs a pax record anyway, so its holes may as well stay holes. */
const USTAR_SIZE_LIMIT = 8 ** 11;

const OUTSIDE = 'The link points outside the archive.';

/** Gives a stored name with no root, and with no `..` left in it. */
function placeInCopy(name: ByteString): ByteString {
  const path = normalised(name);
  return hasParentComponent(path) ? normalised(byteString(posix.normalize(`/${path}`))) : path;
}

/** Reads the backslashes in an entry's names as slashes. */
function withFolders(header: StoredHeader): StoredHeader {
  const isFolder = header.path.endsWith('\\') && header.size === 0;
  return {
    ...header,
    type: isFolder ? 'directory' : header.type,
    path: withSlashes(header.path, 'windows'),
    linkTarget: withSlashes(header.linkTarget, 'windows'),
  };
}

function portableMode(header: Header): number {
  const { type, mode } = header;
  // Whoever may read a closed folder may now enter it too.
  if (isClosedFolder(header)) return mode | 0o700 | ((mode & 0o044) >> 2);
  return type === 'file' ? mode & ~SET_ID_BITS : mode;
}

/** Holds what the first pass notes about the entries, beyond their names. */
class Survey {
  readonly index = new ArchiveIndex(placeInCopy);
  /** Holds the names that have a root or `..` in them. */
  readonly straying = new Map<number, ByteString>();
  readonly notes: [entry: number, message: string][] = [];
  newestTime = 0;
  /** Counts the headers that are not plain ustar. */
  dialects = 0;

  add(header: StoredHeader): void {
    const { path, type } = header;
    const entry = this.index.add(header);
    const note = (message: string): unknown => this.notes.push([entry, message]);
    this.newestTime = Math.max(this.newestTime, header.mtime);
    if (header.format !== 'ustar') this.dialects++;
    if (hasRoot(path, 'posix') || hasParentComponent(path)) this.straying.set(entry, path);
    if (type === 'file' && (header.mode & SET_ID_BITS) !== 0) {
      note('Its setuid and setgid permissions are dropped.');
    }
    if (isClosedFolder(header)) {
      note(`Its mode becomes ${portableMode(header).toString(8)}, so that it can be entered.`);
    }
    if (header.sparse !== undefined && header.size < USTAR_SIZE_LIMIT) {
      note('It is a sparse file, whose holes are stored as zeros.');
    }
    if (hasSystemRecords(header.pax)) {
      note('Its extended attributes and access lists are dropped.');
    }
  }
}

/**
 * Says how an archive becomes one that unpacks alike everywhere, with every change that this takes.
 */
export class PortablePlan implements RewritePlan {
  readonly index: ArchiveIndex;

  /** Maps each entry that is left out to the reason. */
  private readonly dropped = new Map<number, string>();
  private readonly layout: PortableLayout;
  private targets: ReadonlyMap<number, ByteString> = new Map();

  private constructor(
    private readonly survey: Survey,
    private readonly generalChanges: readonly Notice[],
  ) {
    this.index = survey.index;
    this.layout = new PortableLayout(survey.index);
  }

  /** Reads every header. The reader must keep bytes. `rootName` is used where a root is needed. */
  static async make(
    reader: ArchiveReader,
    rootName: ByteString,
    encoding: string | undefined,
    pace: Pace,
  ): Promise<PortablePlan> {
    // Only the last name settles what backslashes mean, so both readings are followed until then.
    const [asStored, asFolders, backslashes] = [new Survey(), new Survey(), new BackslashPaths()];
    for (let header; (header = await reader.next()) !== undefined;) {
      asStored.add(header);
      backslashes.add(header.path);
      if (!backslashes.isRuledOut) asFolders.add(withFolders(header));
    }
    const survey = backslashes.isFound ? asFolders : asStored;

    const changes: Notice[] = [];
    const add = (kind: Notice['kind'], message: string): unknown =>
      changes.push({ kind, path: '', message });
    if (encoding !== undefined) add('note', `Names in ${encoding} become UTF-8.`);
    if (backslashes.isFound) add('note', 'The backslashes in the names become folders.');
    if (survey.dialects > 0) {
      const headers = countOf(survey.dialects, 'header is', 'headers are');
      add(
        'note',
        `${headers} rewritten in the standard form (ustar), with times in whole seconds.`,
      );
    }
    if (reader.takeRecords(Infinity).length > 0) {
      add('note', 'Global pax records and volume labels are dropped.');
    }
    const plan = new PortablePlan(survey, changes);
    await plan.decide(rootName, pace);
    return plan;
  }

  /** Gives the entry for the folder that is put around everything, if one is. */
  get rootEntry(): Header | undefined {
    const { root: path } = this.layout;
    return path === ''
      ? undefined
      : makeHeader({ path, type: 'directory', mtime: this.survey.newestTime });
  }

  fateOf(entry: number): 'changed' | 'dropped' {
    return this.dropped.has(entry) || this.isTopLevel(entry) ? 'dropped' : 'changed';
  }

  changed(header: StoredHeader): Header {
    const { index: entry, size, uname, gname, mtime } = header;
    const target = this.targets.get(entry);
    const type = this.index.entries.typeOf(entry) === 'directory' ? 'directory' : header.type;
    return makeHeader({
      path: this.layout.pathOfEntry(entry),
      type: target === undefined ? type : 'symlink',
      linkTarget: target ?? NO_NAME,
      size,
      sparse: size < USTAR_SIZE_LIMIT ? undefined : header.sparse,
      mode: portableMode({ ...header, type }),
      uid: Math.max(0, header.uid),
      gid: Math.max(0, header.gid),
      uname,
      gname,
      mtime,
    });
  }

  *changes(): Generator<Notice> {
    const { index, layout, survey } = this;
    const pathOf = (entry: number): ByteString =>
      survey.straying.get(entry) ?? index.pathOf(index.pathNodeOf(entry));
    const notice = (kind: Notice['kind'], path: ByteString, message: string): Notice => ({
      kind,
      path: toText(path),
      message,
    });
    const renaming = (path: ByteString, newPath: ByteString, reason: string): Notice => {
      const shown = folderOf(path) === folderOf(newPath) ? lastName(newPath) : newPath;
      const message = `It becomes ${quotedName(shown)}: ${reason}.`;
      return { ...notice('renamed', path, message), newPath: toText(newPath) };
    };

    if (layout.root !== '') {
      yield notice('note', NO_NAME, `Everything goes into one folder, ${quotedName(layout.root)}.`);
    }
    yield* this.generalChanges;
    for (const [entry, reason] of this.dropped) yield notice('skipped', pathOf(entry), reason);
    for (const [node, { reason }] of layout.renamed) {
      yield renaming(index.pathOf(node), layout.pathOfNode(node), reason);
    }
    for (const entry of this.kept()) {
      const strays = survey.straying.has(entry) ? 'it could land outside the folder' : undefined;
      const reason = layout.displaced.get(entry)?.reason ?? strays;
      if (reason !== undefined) yield renaming(pathOf(entry), layout.pathOfEntry(entry), reason);
    }
    for (const [entry, target] of this.targets) {
      if (index.entries.typeOf(entry) === 'symlink' && target === index.entries.linkTargetOf(entry))
        continue;
      yield notice('note', pathOf(entry), `The link now points to ${quotedName(target)}.`);
    }
    for (const [entry, message] of survey.notes) {
      if (!this.dropped.has(entry)) yield notice('note', pathOf(entry), message);
    }
  }

  private async decide(rootName: ByteString, pace: Pace): Promise<void> {
    const { index } = this;
    const symlinks = new Map<number, ByteString>();
    for (let entry = 0; entry < index.entries.count; entry++) {
      if (pace.due()) await pace.pause();
      const reason = this.reasonToDrop(entry);
      // A hard link to a symbolic link becomes a symbolic link of its own.
      const origin = index.links.originOf(entry) ?? entry;
      if (reason !== undefined) this.dropped.set(entry, reason);
      else if (index.entries.typeOf(origin) === 'symlink')
        symlinks.set(entry, index.entries.linkTargetOf(origin));
    }
    const links = new PortableLinks(index);
    await links.judge(symlinks, pace);
    for (const entry of symlinks.keys())
      if (links.leadsOutside(entry)) this.dropped.set(entry, OUTSIDE);
    await this.layout.arrange(this.kept(), rootName, pace);
    this.targets = await links.retarget(this.layout, pace);
    for (const entry of symlinks.keys())
      if (!this.targets.has(entry)) this.dropped.set(entry, OUTSIDE);
  }

  private *kept(): Generator<number> {
    for (let entry = 0; entry < this.index.entries.count; entry++) {
      if (this.fateOf(entry) !== 'dropped') yield entry;
    }
  }

  /** Says whether an entry, such as `./`, stands for the folder that is extracted into. */
  private isTopLevel(entry: number): boolean {
    return (
      this.index.pathNodeOf(entry) === ROOT && this.index.entries.typeOf(entry) === 'directory'
    );
  }

  private reasonToDrop(entry: number): string | undefined {
    const { index } = this;
    const { tree } = index;
    const node = index.pathNodeOf(entry);
    for (let at = node; at !== ROOT; at = tree.parentOf(at)) {
      if (isMacMetadata(tree.nameOf(at))) return 'It is macOS metadata.';
    }
    if (node !== ROOT && index.successorOf(entry) !== undefined) {
      return 'A later entry has the same name, and is kept instead.';
    }
    const origin = index.links.originOf(entry);
    if (origin === undefined) return 'It is a hard link to no file in the archive.';
    const type = index.entries.typeOf(origin);
    if (type === 'symlink' && index.entries.linkTargetOf(origin) === '')
      return 'The link has no target.';
    const isOrdinary = type === 'file' || type === 'directory' || type === 'symlink';
    return isOrdinary ? undefined : 'It is a device, a pipe or another special entry.';
  }
}
