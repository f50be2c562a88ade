import { countOf } from '../../../../shared/format.js';
import type { Notice } from '../../../../shared/notice.js';
import { type ByteString, quotedName, toText } from '../../base/byte-string.js';
import { causeOf, diskError, systemCode, TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { type Mishap, mishapError } from '../../io/file-content.js';

export interface TroubleOptions extends Pick<JobOptions, 'onNotice'> {
  /** Leaves out what cannot be read, with a notice for each. */
  readonly keepGoing?: boolean | undefined;
  /** With this, those notices come here and not to `onNotice`. */
  readonly onUnreadable?: ((notice: Notice) => void) | undefined;
}

/** Names something on disk that is being packed. */
export interface Place {
  readonly source: ByteString;
  /** It has this path in the archive. */
  readonly path: ByteString;
}

/** Something cannot be read, which `keepGoing` would have left out. */
export class UnreadableError extends TarsierError {
  constructor({ code, message, cause }: TarsierError) {
    super(code, message, { cause });
  }
}

/**
 * Decides what becomes of a file that changes, vanishes or cannot be read, and says so. Where
 * nobody listens to notices, each of these is an error unless the caller has asked to keep going.
 */
export class Troubles {
  private readonly mayGoOn: boolean;

  constructor(private readonly options: TroubleOptions) {
    this.mayGoOn = options.onNotice !== undefined || options.keepGoing === true;
  }

  tell(kind: Notice['kind'], { source, path }: Place, message: string): void {
    this.options.onNotice?.({ kind, path: toText(path || source), message });
  }

  /** Deals with a failure to open something that was there a moment ago. */
  cannotOpen(place: Place, error: unknown, subject = 'It'): void {
    const isGone = systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR';
    if (!isGone || !this.mayGoOn) this.cannotRead(place, error, subject);
    else this.tell('skipped', place, `${subject} vanished before it could be read.`);
  }

  cannotRead(place: Place, error: unknown, subject = 'It'): void {
    if (systemCode(error) === undefined) throw error;
    this.unreadable(place, error, 'skipped', `${subject} cannot be read: ${causeOf(error)}.`);
  }

  mishap(place: Place, size: number, mishap: Mishap): void {
    const zeros = 'missing' in mishap ? countOf(mishap.missing, 'byte') : '';
    if (mishap.type === 'failed') {
      const message = `Zeros stand in for its last ${zeros}, which cannot be read: ${causeOf(mishap.error)}.`;
      this.unreadable(place, mishap.error, 'lost', message);
      return;
    }
    if (!this.mayGoOn) throw mishapError(place.source, mishap);
    const messages = {
      grew: `It grew while it was being read; the archive holds the ${countOf(size, 'byte')} that it had at the start.`,
      shrank: `It shrank while it was being read; zeros stand in for its last ${zeros}.`,
      changed: 'It changed while it was being read; the copy may mix old and new content.',
    };
    this.tell('lost', place, messages[mishap.type]);
  }

  private unreadable(place: Place, error: unknown, kind: Notice['kind'], message: string): void {
    const { keepGoing, onUnreadable, onNotice } = this.options;
    const notice = { kind, path: toText(place.path || place.source), message };
    if (keepGoing !== true)
      throw new UnreadableError(diskError(error, `read ${quotedName(place.source)}`));
    (onUnreadable ?? onNotice)?.(notice);
  }
}
