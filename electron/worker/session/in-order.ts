let queue: Promise<unknown> = Promise.resolve();

/**
 * Edits, and a change of the archive beneath them, take turns here so that neither sees half of the
 * other.
 */
export function inOrder<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = queue.then(work);
  queue = Promise.allSettled([result]);
  return result;
}
