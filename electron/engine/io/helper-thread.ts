import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { Failure } from '../../../shared/failure.js';
import { causeOf, TarsierError } from '../base/error.js';

interface Waiter<Reply> {
  resolve(reply: Reply): void;
  reject(error: TarsierError): void;
}

/** `package.json` gives these names to the builds of the two kinds of thread. */
type ThreadEntry = '#compression-thread' | '#disk-thread';

/** A helper works in buffers, which do not count here, so it comes nowhere near this. */
const HEAP_MIB = 256;

/**
 * Runs a thread that answers in order. It keeps the process alive only while a reply is awaited.
 */
export class HelperThread<Reply> {
  private readonly worker: Worker;
  private readonly replies: Reply[] = [];
  private readonly waiters: Waiter<Reply>[] = [];
  private death: TarsierError | undefined;

  constructor(entry: ThreadEntry, assignment?: unknown) {
    this.worker = new Worker(createRequire(import.meta.url).resolve(entry), {
      workerData: assignment,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
      // Flags such as `--input-type` describe the program's own entry, and would stop this one.
      execArgv: [],
      // Otherwise Node opens the process's own streams, which makes a pipe there non-blocking.
      stdout: true,
      stderr: true,
    });
    let cause: unknown = 'it was stopped';
    this.worker.on('message', (reply: Reply) => this.deliver(reply));
    this.worker.on('error', (error) => (cause = error));
    this.worker.on('exit', () => {
      this.death = deathFrom(cause);
      for (const waiter of this.waiters.splice(0)) waiter.reject(this.death);
    });
    this.worker.unref();
  }

  /** Counts the replies that are awaited. */
  get backlog(): number {
    return this.waiters.length;
  }

  send(request: unknown, transfer?: readonly ArrayBuffer[]): void {
    this.worker.postMessage(request, transfer);
  }

  /** Gives the next reply, if it has arrived. */
  poll(): Reply | undefined {
    return this.replies.shift();
  }

  /** Gives the next reply that no earlier call has claimed. */
  async receive(): Promise<Reply> {
    const reply = this.replies.shift();
    if (reply !== undefined) return reply;
    if (this.death !== undefined) throw this.death;
    this.worker.ref();
    return new Promise((resolve, reject) => this.waiters.push({ resolve, reject }));
  }

  /** Once this resolves, the thread touches no file. */
  async close(): Promise<void> {
    // A late reply would otherwise let the process end before the thread has.
    this.worker.removeAllListeners('message');
    this.worker.ref();
    await this.worker.terminate();
  }

  private deliver(reply: Reply): void {
    const waiter = this.waiters.shift();
    if (waiter === undefined) this.replies.push(reply);
    else waiter.resolve(reply);
    if (this.waiters.length === 0) this.worker.unref();
  }
}

function deathFrom(cause: unknown): TarsierError {
  // An error keeps its fields, but not its class, on its way out of a thread.
  if (cause instanceof Error && cause.name === 'TarsierError') {
    const { code, message, offset } = cause as Error & Failure;
    return new TarsierError(code, message, { offset });
  }
  const message = `A helper thread ended unexpectedly: ${causeOf(cause)}.`;
  return new TarsierError('internal', message, { cause });
}
