import type { EntryType } from '../../../../shared/entry-kind.js';
import type { LinkMode, UnsafeMode } from '../../../../shared/extraction.js';
import type { Finding } from '../../../../shared/finding.js';
import { type ByteString, quotedName, toText } from '../../base/byte-string.js';
import type { DataReader } from '../../base/data-reader.js';
import { diskError, type TarsierError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import { combined } from '../../checks/all-checks.js';
import { type Check, refusal } from '../../checks/rule.js';
import { SecurityCheck } from '../../checks/security.js';
import { attributesOf } from '../../io/attributes.js';
import { fs } from '../../io/disk.js';
import { type Header, isStored } from '../../model/header.js';
import { hasRoot, placeOf, THIS_PLATFORM, withoutRoot } from '../../model/path.js';
import { Files } from './files.js';
import { Folders } from './folders.js';
import { Links } from './links.js';
import { type OutputTree, Unplaceable } from './output-tree.js';

export interface UnpackerOptions {
  /** What becomes of entries with a security error; `stop` by default. */
  readonly unsafe?: UnsafeMode | undefined;
  /** Make real links, which is the default, or put copies of their targets in their place. */
  readonly links?: LinkMode | undefined;
  /** These run as well as the security check, and their errors count as its errors do. */
  readonly checks?: readonly Check[] | undefined;
  /** Keep what can be read of a file that damage cuts short. */
  readonly salvage?: boolean | undefined;
  /** Report an entry that is unsafe or cannot be written here, and go on with the next. */
  readonly onEntryError?: ((error: TarsierError, path: string) => void) | undefined;
}

const NEVER_RESTORED: Partial<Record<EntryType, string>> = {
  'character-device': 'Devices are never restored.',
  'block-device': 'Devices are never restored.',
  fifo: 'Named pipes are never restored.',
  other: 'Entries of an unknown type are not extracted.',
};

/** Decides what becomes of each entry, and hands it to what makes files, folders or links. */
export class Unpacker {
  /** How many entries have been accepted, and the size of their content. */
  entries = 0;
  bytes = 0;

  readonly links: Links;
  private readonly files: Files;
  private readonly folders: Folders;
  private readonly check: Check;
  private readonly unsafe: UnsafeMode;
  private seen = 0;
  private hasDroppedRoot = false;

  constructor(
    private readonly output: OutputTree,
    private readonly pace: Pace,
    private readonly options: UnpackerOptions,
  ) {
    const keepPartial = options.salvage === true;
    const oneByOne = keepPartial || options.onEntryError !== undefined;
    this.files = new Files(output, { oneByOne, keepPartial }, (error, node) => {
      this.fail(error, output.tree.pathOf(node));
    });
    this.folders = new Folders(output);
    this.links = new Links(
      { output, files: this.files, folders: this.folders, pace },
      options.links ?? 'keep',
    );
    this.check = combined([
      new SecurityCheck(THIS_PLATFORM, output.tree),
      ...(options.checks ?? []),
    ]);
    this.unsafe = options.unsafe ?? 'stop';
  }

  async add(given: Header, data: DataReader): Promise<void> {
    const header = this.unsafe === 'contain' ? this.contained(given) : given;
    const index = this.seen++;
    const findings = this.check.inspect(header, index);
    const objection = findings.find((finding) =>
      this.objects(finding, this.links.resolver.typeOf(header)),
    );
    if (objection !== undefined) {
      this.refuse(objection, isStored(header) ? header.headerOffset : undefined);
      return;
    }
    for (const finding of findings) this.mention(finding);

    const reason =
      NEVER_RESTORED[header.type] ??
      (header.type === 'symlink' && header.linkTarget === ''
        ? 'The link has no target.'
        : undefined);
    try {
      if (reason !== undefined) throw new Unplaceable(reason);
      await this.place(header, index, data);
      this.entries++;
      this.bytes += header.size;
    } catch (error) {
      this.fail(error, header.path);
    }
  }

  async finish(isNewDestination: boolean): Promise<void> {
    const { links } = this;
    await this.files.drain();
    const waiting = new Map([...links.waiting].map(([node, link]) => [link.index, node]));
    for (const finding of this.check.finish()) {
      const { entryIndex = -1 } = finding;
      const node = waiting.get(entryIndex);
      if (!this.objects(finding, node === undefined ? undefined : links.resolver.typeAt(node)))
        continue;
      if (node !== undefined) links.withdraw(node, entryIndex);
      // A link that a later entry has replaced is gone already.
      if (node !== undefined || finding.check !== 'security' || this.unsafe === 'stop')
        this.refuse(finding);
    }
    await links.makeAll(this.unsafe === 'contain' ? undefined : (finding) => this.refuse(finding));
    await this.folders.restoreAttributes(this.pace, isNewDestination);
  }

  /** Writes the files that came whole before a failure. */
  flush(): Promise<void> {
    return this.files.drain();
  }

  close(): Promise<void> {
    return this.files.close();
  }

  private async place(header: Header, index: number, data: DataReader): Promise<void> {
    const { output, files, folders, links } = this;
    const node = output.tree.add(placeOf(header.path, THIS_PLATFORM));
    const named =
      header.type === 'hardlink' ? links.resolver.nodeNamed(header.linkTarget) : undefined;

    for (const parent of folders.missing(output.tree.parentOf(node))) {
      if (output.leafAt(parent) === 'file') await files.drain();
      folders.make(parent);
    }
    if (named === node) {
      links.resolver.add(node, index, header);
      return links.makeHardLink(node, node);
    }
    if (output.leafAt(node) !== 'none' || (output.isFolder(node) && header.type !== 'directory'))
      await this.makeWay(node, header.type);

    if (header.refusal !== undefined) {
      links.withdraw(node, index);
      throw new Unplaceable(header.refusal);
    }
    links.resolver.add(node, index, header);
    if (header.type === 'file') return files.write(node, header, data);
    const attributes = attributesOf(header);
    if (header.type === 'directory') return folders.make(node, attributes);
    if (links.resolver.typeAt(node) !== 'file')
      return links.wait(node, { ...attributes, path: header.path, index });
    await files.drain();
    links.makeHardLink(node, named);
  }

  /** Of duplicates the last wins; but a folder gives way only to a file, and only if it is empty. */
  private async makeWay(node: number, type: EntryType): Promise<void> {
    const { output } = this;
    await this.files.drain();
    if (output.leafAt(node) === 'file') fs.unlinkSync(output.onDisk(output.leafPath(node)));
    this.links.forget(node);
    const needsPlace = type !== 'directory' && type !== 'symlink';
    if (output.isFolder(node) && needsPlace && !this.links.anyWaitIn(node))
      this.folders.removeIfEmpty(node);
  }

  private contained(header: Header): Header {
    const inside = (path: ByteString): ByteString => withoutRoot(path, THIS_PLATFORM);
    const linkTarget = header.type === 'hardlink' ? inside(header.linkTarget) : header.linkTarget;
    if (!hasRoot(header.path, THIS_PLATFORM) && linkTarget === header.linkTarget) return header;
    if (!this.hasDroppedRoot) {
      this.hasDroppedRoot = true;
      const message =
        'This and any other absolute name lost its leading root, and was put inside the destination.';
      this.output.notify({
        kind: 'renamed',
        path: toText(header.path),
        newPath: toText(inside(header.path)),
        message,
      });
    }
    return { ...header, path: inside(header.path), linkTarget };
  }

  private objects({ severity, code }: Finding, type: EntryType | undefined): boolean {
    return (
      severity === 'error' &&
      !(this.unsafe === 'contain' && type === 'symlink' && code === 'link-escapes')
    );
  }

  private refuse(finding: Finding, offset?: number): void {
    const { path, message } = finding;
    if (this.unsafe !== 'stop') {
      this.output.notify({ kind: 'skipped', path, message });
      return;
    }
    const error = refusal('extract', finding, offset);
    if (this.options.onEntryError === undefined) throw error;
    this.options.onEntryError(error, path);
  }

  private mention({ code, severity, path, message }: Finding): void {
    if (severity === 'error') return;
    const said =
      code === 'special-mode' ? 'Its setuid or setgid permission was not restored.' : message;
    this.output.notify({ kind: 'note', path, message: said });
  }

  private fail(cause: unknown, path: ByteString): void {
    if (cause instanceof Unplaceable) {
      this.output.notify({ kind: 'skipped', path: toText(path), message: cause.message });
      return;
    }
    const error = diskError(cause, `write ${quotedName(path)}`);
    const concernsEntryAlone = ['io', 'not-found', 'changed'].includes(error.code);
    if (this.options.onEntryError === undefined || !concernsEntryAlone) throw error;
    this.options.onEntryError(error, toText(path));
  }
}
