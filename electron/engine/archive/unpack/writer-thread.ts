import { createRequire } from 'node:module';
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from 'node:worker_threads';
import { causeOf, TarsierError } from '../../error.js';
import type { BatchResult, FileBatch } from './file-batch.js';

/** Writes batches of files on another core, and answers in the order it was asked. */
export class WriterThread {
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly arrived: BatchResult[] = [];
  private death: TarsierError | undefined;
  private wake: (() => void) | undefined;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const script = createRequire(import.meta.url).resolve('#writer-thread');
    this.worker = new Worker(script, { workerData: port2, transferList: [port2], execArgv: [] });
    const die = (cause: unknown): void => {
      this.death ??= new TarsierError(
        'internal',
        `The thread that writes files stopped: ${causeOf(cause)}.`,
      );
      this.wake?.();
    };
    this.worker.on('error', die).on('exit', die);
    this.port.on('message', (result: BatchResult) => {
      this.arrived.push(result);
      this.wake?.();
    });
  }

  send(batch: FileBatch): void {
    this.port.postMessage(batch, [batch.data]);
  }

  /** The next answer, if it is there. It need not wait for the event loop to deliver it. */
  poll(): BatchResult | undefined {
    return (
      this.arrived.shift() ?? (receiveMessageOnPort(this.port)?.message as BatchResult | undefined)
    );
  }

  async receive(): Promise<BatchResult> {
    for (;;) {
      const result = this.poll();
      if (result !== undefined) return result;
      if (this.death !== undefined) throw this.death;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  async close(): Promise<void> {
    this.port.close();
    await this.worker.terminate();
  }
}
