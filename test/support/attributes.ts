// What it means for a tree to come back exactly, for the tests and the benchmark alike.
import { execFileSync } from 'node:child_process';

/** With these, GNU tar stores and restores all that it can. */
export const GNU_EXACTLY = ['--xattrs', '--xattrs-include=*', '--acls', '--sparse'];

/** Gives all that `stat`, `getfattr` and `getfacl` show of a tree, and a checksum of each file. */
export function describeTree(root: string): string {
  const script = `
    each() { find . "\${only[@]}" -print0 | sort -z | xargs -0r "$@"; }
    each stat -c '%N %A %u:%g %h %t,%T %y'
    each getfattr -hd -m- -e hex
    only=(! -type l); each getfacl -n
    only=(-type f); each stat -c '%N %s'; each cksum
    echo 'With holes:'; find . -type f -size +1M -printf '%S %p\\n' | awk '$1 < 0.5 { print $2 }' | sort`;
  return execFileSync('bash', ['-ec', script], {
    cwd: root,
    encoding: 'latin1',
    stdio: 'pipe',
    maxBuffer: Infinity,
  });
}
