import { useEffect, useEffectEvent, useState } from 'react';
import { type Failure, needsPassword } from '../../shared/failure.js';
import type { Output, PageChannel, Payload } from '../../shared/ipc/map.js';
import type { Progress } from '../../shared/progress.js';
import { attempt } from './api.js';
import { usePassword } from './password.js';

export interface QueryState<Value> {
  /** The latest answer stays while the next one loads, so that nothing flickers. */
  readonly value: Value | undefined;
  readonly failure: Failure | undefined;
  readonly loading: boolean;
  readonly progress: Progress | undefined;
}

interface Latest<Value> {
  readonly answeredKey?: string;
  readonly value?: Value;
  readonly failure?: Failure;
  readonly progress?: Progress;
}

/**
 * Makes a call whenever its payload (compared by value) or `revision` changes, and cancels the one
 * before. A null payload makes no call.
 */
export function useQuery<C extends PageChannel>(
  channel: C,
  payload: Payload<C> | null,
  revision?: string | number,
): QueryState<Output<C>> {
  const [latest, setLatest] = useState<Latest<Output<C>>>({});
  const [retries, setRetries] = useState(0);
  const key = payload === null ? undefined : JSON.stringify([channel, payload, revision, retries]);

  const ask = useEffectEvent(async (signal: AbortSignal) => {
    if (payload === null) return;
    const outcome = await attempt(channel, payload, {
      signal,
      isUnasked: true,
      onProgress: (progress) => {
        if (!signal.aborted) setLatest((before) => ({ ...before, progress }));
      },
    });
    if (!signal.aborted) setLatest({ answeredKey: key, ...outcome });
  });

  useEffect(() => {
    const controller = new AbortController();
    void ask(controller.signal);
    return () => {
      controller.abort();
    };
  }, [key]);

  const isLocked = latest.failure !== undefined && needsPassword(latest.failure);
  useEffect(() => {
    if (!isLocked) return undefined;
    return usePassword.subscribe((now, before) => {
      if (now.revision !== before.revision) setRetries((count) => count + 1);
    });
  }, [isLocked]);

  const loading = key !== undefined && latest.answeredKey !== key;
  return {
    value: key === undefined ? undefined : latest.value,
    failure: latest.answeredKey === key ? latest.failure : undefined,
    loading,
    progress: loading ? latest.progress : undefined,
  };
}
