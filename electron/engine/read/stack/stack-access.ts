import type { Layer } from '../../../../shared/stack.js';
import type { DataReader } from '../../base/data-reader.js';
import type { JobOptions } from '../../base/job.js';
import type { AnyFormat, EntryAccess } from '../../formats/format.js';
import { changedOnDisk } from '../../io/stamp.js';
import type { StoredHeader } from '../../model/header.js';
import { StackPlan } from './plan.js';
import { blame, inStack, type Stack, type StackDetails } from './stack.js';

/** Each layer that is in use holds decoders and recent chunks, so only this many stay open. */
const OPEN_LAYERS = 2;

/** Says where an entry of the stack is stored. */
interface Place {
  readonly layer: Layer;
  readonly layout: StackDetails['scanned'][number]['layout'];
  /** The entry has this number among the layer's own. */
  readonly index: number;
}

/** Reads single entries of a stack, each through the format of its layer. */
export class StackAccess implements EntryAccess {
  private readonly plan: StackPlan | undefined;
  private readonly accesses = new Map<Layer, EntryAccess>();
  /** The layer that was used last comes last. */
  private readonly recent = new Set<EntryAccess>();

  constructor(
    private readonly stack: Stack,
    private readonly details: StackDetails,
    private readonly inner: AnyFormat,
  ) {
    this.plan = details.plan && StackPlan.from(details.plan);
  }

  async header(entry: number, locator: number, job: JobOptions): Promise<StoredHeader | undefined> {
    const { stack, plan } = this;
    const place = this.placeOf(entry);
    const { layer, index } = place;
    try {
      const stored = await (await this.open(place, job)).header(index, locator, job);
      return stored && inStack(stored, entry, { stack, layer, plan });
    } catch (error) {
      return blame(stack, layer, error);
    }
  }

  data(header: StoredHeader, start: number, job: JobOptions): DataReader {
    const place = this.placeOf(header.index);
    let data: DataReader | undefined;
    return {
      read: async () => {
        try {
          data ??= (await this.open(place, job)).data(
            { ...header, index: place.index },
            start,
            job,
          );
          return await data.read();
        } catch (error) {
          return blame(this.stack, place.layer, error);
        }
      },
    };
  }

  async close(): Promise<void> {
    const accesses = [...this.accesses.values()];
    this.accesses.clear();
    this.recent.clear();
    await Promise.all(accesses.map((access) => access.close())).finally(() => this.stack.close?.());
  }

  private placeOf(entry: number): Place {
    const position = this.plan?.positionOf(entry) ?? entry;
    const found = this.details.scanned.findLast(({ firstPosition }) => firstPosition <= position);
    const layer = found && this.stack.layers[found.layer - 1];
    if (found === undefined || layer === undefined) throw changedOnDisk();
    return { layer, layout: found.layout, index: position - found.firstPosition };
  }

  private async open({ layer, layout }: Place, job: JobOptions): Promise<EntryAccess> {
    const { accesses, recent } = this;
    let access = accesses.get(layer);
    if (access === undefined) {
      const opened = await this.inner.access(await this.stack.sourceOf(layer, job), layout);
      // Another reader may have been quicker. An access that has not been used holds nothing.
      accesses.set(layer, (access = accesses.get(layer) ?? opened));
    }
    recent.delete(access);
    recent.add(access);
    for (const idle of [...recent].slice(0, -OPEN_LAYERS)) {
      recent.delete(idle);
      await idle.close();
    }
    return access;
  }
}
