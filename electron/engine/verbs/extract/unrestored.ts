// Counts what an extraction could not restore, so that the user hears of each kind once.
import { countOf } from '../../../../shared/format.js';
import type { Notice } from '../../../../shared/notice.js';
import { type ByteString, quotedName } from '../../base/byte-string.js';
import type { AttributeKind } from '../../io/attributes.js';

export type UnrestoredKind = AttributeKind | 'device' | 'pipe' | 'flags' | 'holes';

export interface Shortfall {
  readonly kind: UnrestoredKind;
  /** This is the end of a sentence. */
  readonly cause: string;
}

const NOUNS: Readonly<Record<UnrestoredKind, string>> = {
  time: 'times',
  mode: 'permissions',
  owner: 'owners',
  setuid: 'setuid and setgid bits',
  xattr: 'extended attributes',
  acl: 'access control lists',
  mark: 'download marks',
  device: 'devices',
  pipe: 'named pipes',
  flags: 'file flags',
  holes: 'holes',
};

const CONSEQUENCES: Partial<Record<UnrestoredKind, string>> = {
  acl: 'Where the permissions depend on such a list, only the owner has any.',
  mark: 'The system will not ask before it runs them.',
  holes: 'The content is whole, but takes its full size on disk.',
};

interface Tally {
  readonly cause: string;
  readonly first: ByteString;
  count: number;
}

export class Unrestored {
  private readonly tallies = new Map<UnrestoredKind, Tally>();

  /** With `wasAskedFor`, the user wanted everything restored, so each kind is a loss. */
  constructor(readonly wasAskedFor: boolean) {}

  has(kind: UnrestoredKind): boolean {
    return this.tallies.has(kind);
  }

  /** Takes all the shortfalls of one entry. */
  add(path: () => ByteString, shortfalls: readonly Shortfall[]): void {
    const counted = new Set<UnrestoredKind>();
    for (const { kind, cause } of shortfalls) {
      if (counted.has(kind)) continue;
      counted.add(kind);
      const tally = this.tallies.get(kind) ?? { cause, first: path(), count: 0 };
      tally.count++;
      this.tallies.set(kind, tally);
    }
  }

  notices(): Notice[] {
    const { tallies, wasAskedFor } = this;
    // A disk that takes no times usually takes no modes either, and that is one fact about it.
    const ofDisk = wasAskedFor ? [] : (['time', 'mode'] as const).filter((kind) => this.has(kind));
    const notices = [...tallies]
      .filter(([kind]) => !ofDisk.some((other) => other === kind))
      .map(([kind, tally]): Notice => {
        const isLoss = wasAskedFor && kind !== 'holes';
        return { kind: isLoss ? 'skipped' : 'note', path: '', message: summary(kind, tally) };
      });
    if (ofDisk.length === 0) return notices;
    const what = ofDisk.map((kind) => NOUNS[kind]).join(' and ');
    const message = `This disk did not let the files’ ${what} be set. Their content is whole.`;
    return [{ kind: 'note', path: '', message }, ...notices];
  }
}

function summary(kind: UnrestoredKind, { cause, first, count }: Tally): string {
  const name = first === '' ? 'the top folder' : quotedName(first);
  const which = count === 1 ? name : `${countOf(count, 'entry', 'entries')}, such as ${name}`;
  const verb = kind === 'mark' ? 'set' : 'restored';
  const sentence = `The ${NOUNS[kind]} could not be ${verb} (${which}): ${cause}.`;
  return [sentence, CONSEQUENCES[kind]].filter(Boolean).join(' ');
}
