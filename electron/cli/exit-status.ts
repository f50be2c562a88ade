export const EXIT = {
  done: 0,
  /** The work is done, with something to look at. */
  look: 1,
  failed: 2,
} as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];
