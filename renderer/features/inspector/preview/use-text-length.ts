import { useEffect, useState } from 'react';
import type { Failure } from '../../../../shared/failure.js';
import type { TextLength } from '../../../../shared/ipc/inspect-calls.js';
import { attempt } from '../../../ipc/api.js';

export interface Measurement extends TextLength {
  readonly isComplete: boolean;
  readonly failure?: Failure;
}

/** Returns a file's length in rows and lines, which grows while the worker counts. */
export function useTextLength(entry: number, encoding: string, isNeeded: boolean): Measurement {
  const [length, setLength] = useState<Measurement>({ rows: 0, lines: 0, isComplete: false });
  useEffect(() => {
    if (!isNeeded) return;
    const controller = new AbortController();
    const update = (change: Partial<Measurement>): void => {
      if (!controller.signal.aborted) setLength((before) => ({ ...before, ...change }));
    };
    const onItems = (items: readonly TextLength[]): void => update({ ...items.at(-1) });
    void attempt('measureText', { entry, encoding }, { signal: controller.signal, onItems }).then(
      (outcome) =>
        update(
          outcome.type === 'result'
            ? { ...outcome.value, isComplete: true }
            : { failure: outcome.failure },
        ),
    );
    return () => controller.abort();
  }, [entry, encoding, isNeeded]);
  return length;
}
