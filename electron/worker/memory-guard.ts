// All workers share the app's process. V8 ends just the worker when small objects fill its heap,
// but aborts the process when a large one does, and counts neither buffers nor long strings. So a
// worker ends itself well before that limit, which `main/worker-link.ts` sets.
import { constants, type PerformanceEntry, PerformanceObserver } from 'node:perf_hooks';
import { getHeapStatistics } from 'node:v8';
import { appLimit, memoryText } from '../engine/base/index.js';

export function guardMemory(): void {
  new PerformanceObserver((list) => {
    // Only after a full collection do the figures leave out the garbage.
    if (!list.getEntries().some(isFullCollection)) return;
    const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
    assertWithin(heap, appLimit('workerHeapBytes'));
    assertWithin(buffers, appLimit('workerBufferBytes'));
  }).observe({ entryTypes: ['gc'] });
}

function isFullCollection(entry: PerformanceEntry): boolean {
  const { detail } = entry as PerformanceEntry & { detail: { kind: number } };
  return detail.kind === constants.NODE_PERFORMANCE_GC_MAJOR;
}

/** Nothing catches this error, so it ends the thread, and the main process tells its message. */
function assertWithin(bytes: number, limit: number): void {
  if (bytes > limit)
    throw new Error(`it needed more memory than the limit of ${memoryText(limit)}`);
}
