import type { Finding } from '../../shared/finding.js';
import { TarsierError, toText } from '../engine/base/index.js';
import type { Check as HeaderCheck } from '../engine/checks/index.js';
import type { Content } from './content.js';
import { type EntryInfo, HeaderEntry } from './entry.js';

/**
 * A remark is a finding as a check gives it. Its `path` is the entry's, unless it says otherwise.
 */
export type Remark = Pick<Finding, 'code' | 'severity' | 'message'> &
  Partial<Pick<Finding, 'path' | 'advice'>>;

/** Looks at the entries of one archive, in order. */
export interface Check {
  /** The name becomes the `check` of its findings. */
  readonly name: string;
  inspect(entry: EntryInfo): readonly Remark[];
  /** Gives what can only be said once all entries are known. */
  finish?(): readonly Remark[];
}

const builtIn = new WeakMap<Check, () => HeaderCheck>();

/**
 * Offers one of our own checks. Each job starts it afresh, so one value can serve many archives.
 */
export function publicCheck(name: string, start: () => HeaderCheck): Check {
  let direct = start();
  let index = 0;
  const check: Check = {
    name,
    inspect: (entry) => direct.inspect(HeaderEntry.partsOf(entry).header, index++),
    finish() {
      const findings = direct.finish();
      [direct, index] = [start(), 0];
      return findings;
    },
  };
  builtIn.set(check, start);
  return check;
}

const NOT_FOR_CHECKS: Content = {
  open() {
    throw new TarsierError('stale-content', 'A check cannot read an entry’s content.');
  },
};

/** Starts a check in the form in which the engine runs it. */
export function startCheck(check: Check): HeaderCheck {
  const { name } = check;
  return (
    builtIn.get(check)?.() ?? {
      inspect: (header, entryIndex) =>
        check
          .inspect(new HeaderEntry({ header, content: NOT_FOR_CHECKS }))
          .map((remark) => ({ check: name, path: toText(header.path), entryIndex, ...remark })),
      finish: () =>
        (check.finish?.() ?? []).map((remark) => ({ check: name, path: '', ...remark })),
    }
  );
}
