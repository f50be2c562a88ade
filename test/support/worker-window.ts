// A window without Electron or a page: the built worker in threads, called as the page calls it.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Failure } from '../../shared/failure.js';
import type { ArchiveStatus } from '../../shared/ipc/browse-calls.js';
import { CALLS } from '../../shared/ipc/map.js';
import type { Item, Output, PageChannel, Payload, WorkerChannel } from '../../shared/ipc/map.js';
import { type FromWorker, isOutcome, type Outcome } from '../../shared/ipc/wire.js';

const WORKER = join(import.meta.dirname, '../../dist/worker.js');

type Call = PageChannel & WorkerChannel;
type Answer = Outcome & { items: unknown[] };

export class CallFailed extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** One thread, as `WorkerLink` drives it. */
class Thread {
  onStatus?: (status: ArchiveStatus) => void;
  /** The thread that answers this one's questions about the open archive. */
  resident?: Thread;

  private readonly worker: Worker;
  private readonly calls = new Map<number, { items: unknown[]; end(outcome: Outcome): void }>();
  private nextId = 0;

  constructor(scratch: string) {
    this.worker = new Worker(WORKER, { workerData: { scratch }, execArgv: [] });
    this.worker.on('message', (message: FromWorker) => void this.receive(message));
    this.worker.on('error', ({ message }: Error) => {
      for (const call of this.calls.values())
        call.end({ type: 'failure', failure: { code: 'internal', message } });
    });
  }

  call(channel: WorkerChannel, input: unknown) {
    const id = this.nextId++;
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    this.worker.postMessage({ type: 'call', id, channel, input, cancelled });
    return new Promise<Answer>((resolve) => {
      const items: unknown[] = [];
      this.calls.set(id, { items, end: (outcome) => resolve({ ...outcome, items }) });
    });
  }

  end = () => this.worker.terminate();

  private async receive(message: FromWorker) {
    if (message.type === 'event' && message.name === 'archiveStatusChanged') {
      this.onStatus?.(message.data as ArchiveStatus);
    } else if (message.type === 'ask') {
      const outcome = await (this.resident ?? this).call(message.channel, message.input);
      this.worker.postMessage({ type: 'answer', id: message.id, outcome });
    } else if (message.type === 'update') {
      const { id, update } = message;
      if (update.type === 'items') this.calls.get(id)!.items.push(...update.items);
      if (isOutcome(update)) this.calls.get(id)!.end(update);
    }
  }
}

/** Queries go to the resident thread of the open archive, and each job to a thread of its own. */
export class WorkerWindow {
  private resident?: Thread;
  private spare?: Thread;

  /**
   * `scratch` is a folder for private copies. With `reusesJobThread`, one thread does job after
   * job, which the app never does, and which is many times quicker for small archives.
   */
  constructor(
    private readonly scratch: string,
    private readonly options: { reusesJobThread?: boolean } = {},
  ) {}

  /** Shows an archive in place of any other, and waits for the end of its scan. */
  async open(path: string, overlays?: readonly string[]) {
    await this.resident?.end();
    this.resident = new Thread(this.scratch);
    valueOf(await this.resident.call('startScan', { path, with: overlays }));
    return this.scanned();
  }

  /** The status, once the scan is done or has failed. */
  async scanned() {
    const ended = new Promise<ArchiveStatus>((resolve) => {
      this.resident!.onStatus = (status) => status.phase !== 'scanning' && resolve(status);
    });
    const status = await this.call('archiveStatus', undefined);
    return status.phase === 'scanning' ? ended : status;
  }

  /** Gives the result, or throws `CallFailed`. */
  async call<C extends Call>(channel: C, payload: Payload<C>) {
    return (await this.stream(channel, payload)).value;
  }

  /** The same, with the items that came ahead of the result. */
  async stream<C extends Call>(channel: C, payload: Payload<C>) {
    const { route, input } = CALLS[channel];
    const parsed = input.parse(payload);
    const answer = await (route === 'query'
      ? this.resident!.call(channel, parsed)
      : this.job(channel, parsed));
    return { value: valueOf(answer) as Output<C>, items: answer.items as Item<C>[] };
  }

  async close() {
    await Promise.all([this.resident?.end(), this.spare?.end()]);
  }

  private async job(channel: WorkerChannel, input: unknown) {
    const thread = this.spare ?? new Thread(this.scratch);
    this.spare = undefined;
    thread.resident = this.resident;
    const answer = await thread.call(channel, input);
    if (this.options.reusesJobThread && this.spare === undefined) this.spare = thread;
    else await thread.end();
    return answer;
  }
}

function valueOf(outcome: Outcome) {
  if (outcome.type === 'failure') throw new CallFailed(outcome.failure);
  return outcome.value;
}
