const SIZE_UNITS = ['kB', 'MB', 'GB', 'TB', 'PB', 'EB'];
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/**
 * Words a count, as in `83,752`. It is done by hand because `Intl` takes longer to load than a
 * small command takes to run.
 */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Words a count of things, as in `1 entry` or `83,752 entries`. */
export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** Words a size, as in `512 B` or `1.4 GB`, in powers of a thousand, as file managers count. */
export function formatSize(bytes: number): string {
  if (bytes < 999.5) return `${Math.round(bytes)} B`;
  let value = bytes / 1000;
  let unit = 0;
  for (; value >= 999.5 && unit < SIZE_UNITS.length - 1; unit++) value /= 1000;
  return `${value.toFixed(value < 9.95 ? 1 : 0)} ${SIZE_UNITS[unit] ?? ''}`;
}

/**
 * Words seconds since 1970 as a local date, such as `3 Dec 2026`. A time that no calendar holds
 * stays a number.
 */
export function formatDate(seconds: number): string {
  const date = new Date(seconds * 1000);
  const month = MONTHS[date.getMonth()];
  return month === undefined ? `${seconds} s` : `${date.getDate()} ${month} ${date.getFullYear()}`;
}

/** Words a time, as in `3 Dec 2026, 14:05:09`. */
export function formatDateTime(seconds: number): string {
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime())) return formatDate(seconds);
  return `${formatDate(seconds)}, ${date.toTimeString().slice(0, 8)}`;
}

/** Words a duration, as in `2 s`, `3 min` or `1 h 20 min`. */
export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  const hours = `${Math.floor(minutes / 60)} h`;
  return minutes % 60 === 0 ? hours : `${hours} ${minutes % 60} min`;
}

/** Words a mode as `ls` does, such as `rwxr-xr-x`, with setuid, setgid and the sticky bit. */
export function formatMode(mode: number): string {
  const triplet = (shift: number, specialBit: number, special: string): string => {
    const bits = mode >> shift;
    const execute = mode & specialBit ? special : '-x';
    return `${bits & 4 ? 'r' : '-'}${bits & 2 ? 'w' : '-'}${execute.charAt(bits & 1)}`;
  };
  return triplet(6, 0o4000, 'Ss') + triplet(3, 0o2000, 'Ss') + triplet(0, 0o1000, 'Tt');
}

/** Words a byte offset as it stands in a message. */
export function atByte(offset: number): string {
  return `at byte ${formatCount(offset)}`;
}

export function mebibytes(bytes: number): string {
  return `${bytes / 2 ** 20} MiB`;
}
