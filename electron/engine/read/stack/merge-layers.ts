import type { Progress } from '../../../../shared/progress.js';
import type { Layer } from '../../../../shared/stack.js';
import { isDamageError } from '../../base/error.js';
import { Pace } from '../../base/job.js';
import type { FormatContext, ScanOptions } from '../../formats/format.js';
import type { StoredHeader } from '../../model/header.js';
import { hasFolderList, type ListRecord, readFolderList } from './folder-list.js';
import { HeadStart } from './head-start.js';
import { Merger } from './merger.js';
import { blame, scanLayer, type Stack, type StackDetails } from './stack.js';

/** Headers that are read before their layer's turn may take about this much memory. */
const AHEAD_BYTES = 16 * 1024 * 1024;

interface Step {
  readonly header: StoredHeader;
  readonly list: Iterable<ListRecord> | undefined;
}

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
  let isOver = false;
  const stop = {
    get aborted() {
      return isOver || signal?.aborted === true;
    },
  };
  async function* stepsOf(layer: Layer): AsyncGenerator<Step, void> {
    const scan = await scanLayer(stack, layer, inner, {
      signal: stop,
      content: content === 'all' ? content : 'unneeded',
      onProgress: (progress) => {
        if (layer.number === starts.length) onProgress(layer, progress);
      },
    });
    try {
      for (let header; (header = await scan.next()) !== undefined;) {
        const list = hasFolderList(header) && readFolderList(header, scan, recode);
        yield { header, list: list === false ? undefined : await list.catch(unlessLost) };
      }
    } finally {
      await scan.close();
    }
  }

  // Decompression is most of this pass, and takes one thread, so the next layer is read meanwhile.
  // Only in an image is it certain that no layer will ask for a password.
  const room = stack.kind === 'image' ? AHEAD_BYTES : 0;
  const start = (layer: Layer): HeadStart<Step> => new HeadStart(stepsOf(layer), room, weightOf);
  let ahead: HeadStart<Step> | undefined;
  try {
    for (const layer of stack.layers) {
      const [steps, next] = [ahead ?? start(layer), stack.layers[layer.number]];
      ahead = next && start(next);
      merger.startLayer();
      await steps
        .forEach(({ header, list }) => {
          merger.add(header, list);
          return pace.due() ? pace.pause() : undefined;
        })
        .catch((error: unknown) => blame(stack, layer, error))
        .finally(() => steps.close());
      starts.push(merger.count);
    }
  } finally {
    isOver = true;
    await ahead?.close();
  }
  return { merger, starts };
}

function weightOf({ header, list }: Step): number {
  return header.contentOffset - header.headerOffset + (list === undefined ? 0 : header.storedSize);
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
