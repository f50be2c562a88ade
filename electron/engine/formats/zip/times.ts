// This file converts the two ways in which a zip counts time, beside Unix's.

export interface Time {
  readonly seconds: number;
  readonly nanos: number;
}

const DOS_FIRST_YEAR = 1980;
const DOS_LAST_YEAR = 2107;

/** NTFS counts tenths of a microsecond from 1601. */
const TICKS_PER_SECOND = 10_000_000n;
const NTFS_SECONDS_BEFORE_1970 = 11_644_473_600;

export function dosYear(date: number): number {
  return DOS_FIRST_YEAR + (date >> 9);
}

/** A DOS time has no zone, so it is taken for local time, as other tools do. */
export function fromDosTime(date: number, time: number): number {
  const [month, day] = [Math.max(1, (date >> 5) & 15), Math.max(1, date & 31)];
  const clock = [time >> 11, (time >> 5) & 63, (time & 31) * 2] as const;
  return new Date(dosYear(date), month - 1, day, ...clock).getTime() / 1000;
}

/** A time that DOS cannot count becomes the nearest that it can. */
export function toDosTime(seconds: number, zone: 'local' | 'utc'): { date: number; time: number } {
  const [first, last] = [Date.UTC(DOS_FIRST_YEAR, 0), Date.UTC(DOS_LAST_YEAR + 1, 0) - 1];
  const within = (milliseconds: number): Date =>
    new Date(Math.min(Math.max(milliseconds, first), last));
  const shift = zone === 'utc' ? 0 : within(seconds * 1000).getTimezoneOffset() * 60_000;
  const at = within(seconds * 1000 - shift);
  return {
    date:
      ((at.getUTCFullYear() - DOS_FIRST_YEAR) << 9) |
      ((at.getUTCMonth() + 1) << 5) |
      at.getUTCDate(),
    time: (at.getUTCHours() << 11) | (at.getUTCMinutes() << 5) | (at.getUTCSeconds() >> 1),
  };
}

export function fromNtfsTime(ticks: bigint): Time {
  return {
    seconds: Number(ticks / TICKS_PER_SECOND) - NTFS_SECONDS_BEFORE_1970,
    nanos: Number(ticks % TICKS_PER_SECOND) * 100,
  };
}

/** Gives undefined for a time that NTFS cannot count. */
export function toNtfsTime({ seconds, nanos }: Time): bigint | undefined {
  const whole = BigInt(seconds + NTFS_SECONDS_BEFORE_1970) * TICKS_PER_SECOND;
  const ticks = whole + BigInt(Math.floor(nanos / 100));
  return ticks > 0n && ticks < 2n ** 63n ? ticks : undefined;
}
