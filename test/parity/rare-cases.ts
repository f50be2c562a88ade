/** Small archives that a long run of the generator comes to, and that its short run may not. */
export const RARE_CASES: readonly string[][] = [
  // A symlink that cannot be copied, and that points outside once it is lifted out of its folder.
  ['r/a -> ../absent'],
  // Hard links whose targets climb.
  ['r/a: one', 'r/d/', 'r/a => r/d/../a'],
  ['r/a -> e/a', 'r/e/a => r/e/../a'],
  // Hard links to later symlinks that lead to no file.
  ['r/h => r/l', 'r/l -> absent'],
  ['r/h => r/d/l', 'r/d/l -> ../../h'],
  // A symlink to a folder that replaces a file.
  ['r/b: old', 'r/b -> e', 'r/e/f: one'],
  // A symlink to a folder that the archive only implies, and in which nothing can be copied.
  ['r/b -> e', 'r/e/up -> ..'],
  // Two folders that link to each other.
  ['r/d/a -> ../e/a', 'r/e/a -> ../d', 'r/d/b: one'],
  // A hard link to a symlink that points outside once the top folder is stripped.
  ['r/e/a -> ../d', 'r/a => r/e/a'],
  // Dangling hard links, whose targets would name something once they are stripped.
  ['r/f: one', 'r/h => q/f'],
  ['r/d/e/a => r/absent/e/a'],
  // A self link, alone in its folder.
  ['r/f: one', 'r/d/a => r/d/a'],
  ['r/d/a => r/d/a', 'r/a -> d'],
];
