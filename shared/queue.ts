/** Runs a piece of work once all that was given before it has ended, whether well or badly. */
export type Queue = <Result>(work: () => Result | Promise<Result>) => Promise<Result>;

export function createQueue(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = Promise.allSettled([result]).then(() => undefined);
    return result;
  };
}
