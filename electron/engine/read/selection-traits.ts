// Notes, entry by entry, what makes a selection awkward to extract or worth preserving.
import os from 'node:os';
import type { AwkwardNames, Preservable } from '../../../shared/extraction-outlook.js';
import { fromText } from '../base/byte-string.js';
import { systemCode } from '../base/error.js';
import { isDevice } from '../model/header.js';
import { NAME_BYTES } from '../model/path.js';
import type { IndexedArchive } from './indexed/indexed-archive.js';

/** Programs write this owner where they mean nobody in particular. */
const ANONYMOUS = '0:0';

export class SelectionTraits {
  readonly names = { forWindows: 0, notText: 0, lookAlikes: 0, tooLong: 0 } satisfies AwkwardNames;
  readonly preservables = new Set<Preservable>();

  private readonly me = ownAccount();
  private lastOwner = -1;

  constructor(private readonly archive: IndexedArchive) {}

  add(entry: number): void {
    this.addPreservables(entry);
    const { index, findings } = this.archive;
    for (const { code, severity } of findings.kindsOf(entry)) {
      if (code === 'windows-name') this.names.forWindows++;
      else if (code === 'non-ascii-name' && severity === 'warning') this.names.notText++;
      else if (code === 'name-collision') this.names.lookAlikes++;
      else if (code === 'long-path' && index.nameOf(index.nodeOf(entry)).length > NAME_BYTES)
        this.names.tooLong++;
    }
  }

  private addPreservables(entry: number): void {
    const { preservables } = this;
    const { entries } = this.archive.index;
    const [type, mode] = [entries.typeOf(entry), entries.modeOf(entry)];
    if (entries.hasAttributes(entry)) preservables.add('attributes');
    if (type === 'fifo') preservables.add('pipes');
    if (isDevice(type)) preservables.add('devices');
    if (type === 'file' && (mode & 0o6000) !== 0) preservables.add('setuid');
    // The usual umask takes away these bits, and a folder's setgid bit is dropped.
    const lostBits = type === 'directory' ? 0o6022 : 0o022;
    if (type !== 'symlink' && (mode & lostBits) !== 0) preservables.add('modes');
    if (entries.ownerIdOf(entry) === this.lastOwner) return;
    this.lastOwner = entries.ownerIdOf(entry);
    const owner = entries.ownerOf(entry);
    const isMine = this.me.some((account) => owner.startsWith(`${account}:`));
    if (owner !== ANONYMOUS && !isMine) preservables.add('owners');
  }
}

/** Gives the user's number and, unless they have none, as in some containers, their name. */
function ownAccount(): string[] {
  const uid = String(process.geteuid?.());
  try {
    return [uid, fromText(os.userInfo().username)];
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return [uid];
  }
}
