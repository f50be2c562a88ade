import type { Progress } from '../../../../shared/progress.js';
import type { Layer } from '../../../../shared/stack.js';
import { isDamageError } from '../../base/error.js';
import { Pace } from '../../base/job.js';
import type { FormatContext, ScanOptions } from '../../formats/format.js';
import { hasFolderList, readFolderList } from './folder-list.js';
import { Merger } from './merger.js';
import { blame, scanLayer, type Stack, type StackDetails } from './stack.js';

export interface MergeOptions extends Pick<ScanOptions, 'signal' | 'content'> {
  readonly salvage: boolean | undefined;
  readonly onProgress: (layer: Layer, progress: Progress) => void;
}

export interface Merged {
  readonly merger: Merger;
  /**
   * Holds, for each layer the position of its first entry, and then the position after the last.
   */
  readonly starts: readonly number[];
}

/**
 * Makes the first pass over a stack, which reads only headers. What is odd or lost, the second pass
 * tells.
 */
export async function mergeLayers(
  stack: Stack,
  { inner, recode }: FormatContext,
  { signal, content, salvage, onProgress }: MergeOptions,
): Promise<Merged> {
  const merger = new Merger(stack.kind === 'image');
  const starts = [0];
  // One header can be much work here, and many of them come in one chunk of input.
  const pace = new Pace({ signal });
  const unlessLost = (error: unknown): undefined => {
    if (salvage !== true || !isDamageError(error)) throw error;
  };
  const merge = async (layer: Layer): Promise<void> => {
    const scan = await scanLayer(stack, layer, inner, {
      signal,
      content: content === 'all' ? content : 'unneeded',
      onProgress: (progress) => onProgress(layer, progress),
    });
    try {
      for (let header; (header = await scan.next()) !== undefined;) {
        if (pace.due()) await pace.pause();
        const list = hasFolderList(header) && readFolderList(header, scan, recode);
        merger.add(header, list === false ? undefined : await list.catch(unlessLost));
      }
    } finally {
      await scan.close();
    }
  };
  for (const layer of stack.layers) {
    merger.startLayer();
    await merge(layer).catch((error: unknown) => blame(stack, layer, error));
    starts.push(merger.count);
  }
  return { merger, starts };
}

/** Finds what the later layers do to the entries of one. */
export function fatesIn({ merger, starts }: Merged, { number }: Layer): StackDetails['fates'] {
  const [first = 0, end = 0] = starts.slice(number - 1);
  const [deletedBy, replacedBy] = [new Uint16Array(end - first), new Uint16Array(end - first)];
  for (let position = first; position < end; position++) {
    const fate = merger.tree.fateOf(position);
    if (fate === undefined || fate.layer <= number) continue;
    (fate.kind === 'deleted' ? deletedBy : replacedBy)[position - first] = fate.layer;
  }
  return { deletedBy, replacedBy };
}
