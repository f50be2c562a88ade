// This file knows how the files of one archive are numbered: by `split`, by archivers, and for
// tar's volumes.

/** Holds a file name, taken apart at its counter. */
export interface PartName {
  readonly before: string;
  /** A counter is digits, or letters from `a` or `aa` on. */
  readonly counter: string;
  readonly after: string;
}

const PATTERNS = [
  /^(.*\D|)(\d{1,9})()$/s,
  /^(.*\D|)(\d{1,9})(\.(?:tar(?:\.\w+)?|tgz|part))$/is,
  /^(.*part[._-]?)([a-z]{2,8})(\.part|)$/s,
  /^(.*[._-]|x)([a-z]{1,8})(\.part|)$/s,
  /^(.*[._-]|x)([a-z]{2})(\.(?:tar(?:\.\w+)?|tgz))$/s,
  /^(.*[^._-])([a-z]{2})()$/s,
];

/** Gives each way in which a name could be numbered. */
export function readingsOf(name: string): PartName[] {
  return PATTERNS.flatMap((pattern) => {
    const [, before, counter, after = ''] = pattern.exec(name) ?? [];
    return before === undefined || counter === undefined ? [] : [{ before, counter, after }];
  });
}

export function nameWith({ before, after }: PartName, counter: string): string {
  return before + counter + after;
}

/** Gives the counter of a name that is numbered as `like` is. */
export function counterIn(name: string, like: PartName): string | undefined {
  const { before, after } = like;
  if (!name.startsWith(before) || !name.endsWith(after)) return undefined;
  const counter = name.slice(before.length, name.length - after.length);
  return (isNumber(like.counter) ? /^\d{1,9}$/ : /^[a-z]{1,8}$/).test(counter)
    ? counter
    : undefined;
}

export function isNumber(counter: string): boolean {
  return /^\d/.test(counter);
}

/**
 * Says whether whole archives are seldom named so. They often are as in `v2.tar` or `backup.tar.2`.
 */
export function isPlainlyPart({ before, counter, after }: PartName): boolean {
  if (/part[._-]?$/i.test(before) || after === '.part') return true;
  const isSetOff = /(?:[._-]|^x|\.(?:tar|tgz|gz|xz|zst|bz2))$/.test(before);
  return isSetOff && after === '' && /^(?:0\d+|a[a-q]|aa[a-z]+)$/.test(counter);
}

/** Gives the counters with which this one's series may begin, the lowest first. */
export function firstCounters(counter: string): string[] {
  if (!isNumber(counter))
    return ['a'.repeat(counter.length), ...(counter.startsWith('z') ? ['aa'] : [])];
  const widths = counter.startsWith('0') ? [counter.length] : [counter.length, 3, 2, 1];
  return [...new Set(widths)].flatMap((width) => ['0'.repeat(width), '1'.padStart(width, '0')]);
}

export function nextCounter(counter: string): string {
  if (isNumber(counter)) return String(Number(counter) + 1).padStart(counter.length, '0');
  const [, start = '', letter = '', rest = ''] = /^(.*?)([a-y]?)(z*)$/.exec(counter) ?? [];
  const raised = letter === '' ? 'aa' : String.fromCharCode(letter.charCodeAt(0) + 1);
  return start + raised + 'a'.repeat(rest.length);
}

/** GNU split never runs out of names: `zaaa` follows `yz`, and `9000` follows `89`. */
export function widenedCounter(counter: string): string | undefined {
  const isLast = /^(?:z*yz+|9*89+)$/.test(counter);
  return isLast ? nextCounter(counter) + (isNumber(counter) ? '00' : 'aa') : undefined;
}

export function compareCounters(a: string, b: string): number {
  if (isNumber(a)) return Number(a) - Number(b);
  return a < b ? -1 : Number(a > b);
}

/** Gives the name of the file that would follow this one. */
export function nextName(name: PartName): string {
  return nameWith(name, nextCounter(name.counter));
}
