import type { EntryType } from '../../../../shared/entry-kind.js';
import type { LinkMode, UnsafeMode } from '../../../../shared/extraction.js';
import type { Finding } from '../../../../shared/finding.js';
import { type ByteString, quotedName, toText } from '../../base/byte-string.js';
import type { DataReader } from '../../base/data-reader.js';
import { diskError, type TarsierError } from '../../base/error.js';
import type { Pace } from '../../base/job.js';
import { combined } from '../../checks/all-checks.js';
import { type Check, refusal } from '../../checks/rule.js';
import { EXTRACTION_RULES, SecurityCheck } from '../../checks/security.js';
import { attributesOf } from '../../io/attributes.js';
import { fs } from '../../io/disk.js';
import { type Header, isMetadata, isStored } from '../../model/header.js';
import { hasRoot, isBackslashPath, placeOf, THIS_PLATFORM, withoutRoot } from '../../model/path.js';
import { EntryAttributes } from './entry-attributes.js';
import { Files } from './files.js';
import { Folders } from './folders.js';
import { Links } from './links.js';
import { type OutputTree, Unplaceable } from './output-tree.js';
import { Preserver } from './preserver.js';
import { makeSpecialFile } from './special-files.js';

export interface UnpackerOptions {
  /** Says what becomes of entries with a security error. The default is `stop`. */
  readonly unsafe?: UnsafeMode | undefined;
  /**
   * Says whether to make real links, which is the default, or to put copies of their targets in
   * their place.
   */
  readonly links?: LinkMode | undefined;
  /**
   * Restores exact modes, pipes, attributes and ACLs and, as root, owners, setuid bits and devices.
   */
  readonly preserve?: boolean | undefined;
  /** With `preserve`, owners go by their numbers and not by their names. */
  readonly numericOwner?: boolean | undefined;
  /** Every file is given this, the system's mark for a download. */
  readonly downloadMark?: ByteString | undefined;
  /** These run as well as the security check, and their errors count as its errors do. */
  readonly checks?: readonly Check[] | undefined;
  /** Keeps what can be read of a file that damage cuts short. */
  readonly salvage?: boolean | undefined;
  /** Hears of an entry that is unsafe or cannot be written. The work then goes on with the next. */
  readonly onEntryError?: ((error: TarsierError, path: string) => void) | undefined;
}

const ONLY_PRESERVED: Partial<Record<EntryType, string>> = {
  'character-device': 'Devices are restored only when permissions and attributes are preserved.',
  'block-device': 'Devices are restored only when permissions and attributes are preserved.',
  fifo: 'Named pipes are restored only when permissions and attributes are preserved.',
};

/** Decides what becomes of each entry, and hands it to what makes files, folders or links. */
export class Unpacker {
  /**
   * These count the entries that have been written or are on their way, and the bytes of their
   * content.
   */
  entries = 0;
  bytes = 0;

  readonly links: Links;
  private readonly files: Files;
  private readonly folders: Folders;
  private readonly attributes: EntryAttributes;
  private readonly check: Check;
  private readonly unsafe: UnsafeMode;
  private seen = 0;
  private hasDroppedRoot = false;
  private hasSplitAtBackslash = false;

  constructor(
    private readonly output: OutputTree,
    private readonly pace: Pace,
    private readonly options: UnpackerOptions,
  ) {
    const keepPartial = options.salvage === true;
    const oneByOne = keepPartial || options.onEntryError !== undefined;
    const preserver =
      options.preserve === true ? new Preserver(output, options.numericOwner === true) : undefined;
    this.attributes = new EntryAttributes(preserver, options.downloadMark);
    const onRetryError = (error: unknown, node: number, size: number): void => {
      this.entries--;
      this.bytes -= size;
      this.fail(error, output.tree.pathOf(node));
    };
    this.files = new Files(output, this.attributes, pace, { oneByOne, keepPartial }, onRetryError);
    this.folders = new Folders(output, preserver !== undefined);
    this.links = new Links(
      { output, files: this.files, folders: this.folders, pace },
      options.links ?? 'keep',
    );
    this.check = combined([
      new SecurityCheck(THIS_PLATFORM, output.tree, EXTRACTION_RULES),
      ...(options.checks ?? []),
    ]);
    this.unsafe = options.unsafe ?? 'stop';
  }

  async add(given: Header, data: DataReader): Promise<void> {
    const header = this.unsafe === 'contain' ? this.contained(given) : given;
    const index = this.seen++;
    if (isMetadata(header)) return;
    const findings = this.check.inspect(header, index);
    const objection = findings.find((finding) =>
      this.objects(finding, this.links.resolver.typeOf(header)),
    );
    if (objection !== undefined) {
      this.refuse(objection, isStored(header) ? header.headerOffset : undefined);
      return;
    }
    for (const finding of findings) this.mention(finding);

    const reason = this.whyNot(header);
    try {
      if (reason !== undefined) throw new Unplaceable(reason);
      if (THIS_PLATFORM === 'windows') this.mentionBackslashes(header.path);
      if (!(await this.place(header, index, data))) return;
      this.entries++;
      this.bytes += header.size;
    } catch (error) {
      this.fail(error, header.path);
    }
  }

  async finish(isNewDestination: boolean): Promise<void> {
    const { links } = this;
    await this.files.drain();
    const waiting = new Map<number, number>();
    for (const [node, { index }] of links.waiting) waiting.set(index, node);
    await this.pace.pause();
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
    const refuse = (finding: Finding): void => this.refuse(finding);
    const made = await links.makeAll(this.unsafe === 'contain' ? undefined : refuse);
    this.entries -= waiting.size - made;
    const withDestination = isNewDestination || this.options.preserve === true;
    await this.folders.restoreAttributes(this.pace, withDestination);
  }

  /** Writes the files that came whole before a failure. */
  flush(): Promise<void> {
    return this.files.drain();
  }

  close(): Promise<void> {
    return this.files.close();
  }

  private whyNot({ type, linkTarget }: Header): string | undefined {
    if (type === 'other') return 'Entries of an unknown type are not extracted.';
    if (type === 'symlink' && linkTarget === '') return 'The link has no target.';
    return this.options.preserve === true ? undefined : ONLY_PRESERVED[type];
  }

  /** It gives false for a pipe or a device that could not be made. */
  private async place(header: Header, index: number, data: DataReader): Promise<boolean> {
    const { output, files, folders, links } = this;
    const node = output.tree.add(placeOf(header.path, THIS_PLATFORM));
    const named =
      header.type === 'hardlink' ? links.resolver.nodeNamed(header.linkTarget) : undefined;

    for (const parent of folders.missing(output.tree.parentOf(node))) {
      if (output.leafAt(parent) === 'file') await files.drain();
      if (this.pace.due()) await this.pace.pause();
      folders.make(parent);
    }
    if (named === node) {
      links.resolver.add(node, index, header);
      await links.makeHardLink(node, node);
      return true;
    }
    if (output.leafAt(node) !== 'none' || (output.isFolder(node) && header.type !== 'directory'))
      await this.makeWay(node, header.type);

    if (header.refusal !== undefined) {
      links.withdraw(node, index);
      throw new Unplaceable(header.refusal);
    }
    links.resolver.add(node, index, header);
    if (header.type === 'file') await files.write(node, header, data);
    else if (header.type === 'directory') folders.make(node, this.attributes.of(node, header));
    else return this.placeLinkOrSpecial(node, header, index, named);
    return true;
  }

  /** A hard link's target is the node `named`. */
  private async placeLinkOrSpecial(
    node: number,
    header: Header,
    index: number,
    named: number | undefined,
  ): Promise<boolean> {
    const { output, files, links } = this;
    const type = links.resolver.typeAt(node);
    if (type === 'symlink' || type === 'hardlink') {
      // A hard link without a file yet will share that file's attributes.
      const attributes =
        type === 'symlink' ? this.attributes.of(node, { ...header, type }) : attributesOf(header);
      links.wait(node, { attributes, path: header.path, index });
      return true;
    }
    await files.drain();
    const { preserver } = this.attributes;
    if (header.type !== 'hardlink' && preserver !== undefined)
      return makeSpecialFile(output, preserver, node, header);
    await links.makeHardLink(node, named);
    return true;
  }

  /**
   * Of duplicates the last wins; but a folder gives way only to a file, and only if it is empty.
   */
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

  private mentionBackslashes(path: ByteString): void {
    if (this.hasSplitAtBackslash || !isBackslashPath(path)) return;
    this.hasSplitAtBackslash = true;
    const message = 'In this and any name like it, backslashes were taken to part folders.';
    this.output.notify({ kind: 'note', path: toText(path), message });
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
    if (severity === 'error' || (code === 'special-mode' && this.options.preserve === true)) return;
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
