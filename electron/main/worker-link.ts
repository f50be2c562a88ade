import { Worker } from 'node:worker_threads';
import { CANCELLED, type Failure } from '../../shared/failure.js';
import { APP_LIMITS } from '../../shared/limits.js';
import type { EventName, WorkerChannel } from '../../shared/ipc/map.js';
import {
  isOutcome,
  type FromWorker,
  type Outcome,
  type ToWorker,
  type Update,
  type WorkerSetup,
} from '../../shared/ipc/wire.js';
import { builtFile } from './built-files.js';
import { fs } from './disk.js';
import { SCRATCH_ROOT } from './scratch.js';

/** Stands for the window that a worker serves. */
export interface WorkerOwner {
  emit(name: EventName, data: unknown): void;
  grant(path: string): void;
  ask(channel: WorkerChannel, input: unknown): Promise<Outcome>;
  /** Hears that the worker ended without being told to. */
  lost?(failure: Failure): void;
}

/** This is the last resort, with room above the limit at which a worker ends itself. */
const HEAP_MIB = (1.5 * APP_LIMITS.workerHeapBytes) / 2 ** 20;

/** A second thread starting up would slow the first rows of the one that was just taken. */
const RESPAWN_DELAY_MS = 400;

/**
 * Holds the main process's end of one worker thread. Every call made through it gets an outcome.
 */
export class WorkerLink {
  private static spare: WorkerLink | undefined;

  private readonly worker: Worker;
  private readonly callers = new Map<number, (update: Update) => void>();
  /** A thread that is ended, or dies, cannot remove these itself. */
  private readonly temporaryFiles: string[] = [];
  private nextId = 0;
  private owner: WorkerOwner | undefined;
  private ended: Failure | undefined;

  /** Keeps one worker started and waiting, so that nobody waits for its code to load. */
  static warmUp(): void {
    WorkerLink.spare ??= new WorkerLink();
  }

  static take(owner: WorkerOwner): WorkerLink {
    const { spare } = WorkerLink;
    const link = spare !== undefined && spare.ended === undefined ? spare : new WorkerLink();
    link.owner = owner;
    WorkerLink.spare = undefined;
    setTimeout(() => {
      WorkerLink.warmUp();
    }, RESPAWN_DELAY_MS);
    return link;
  }

  /**
   * Starts a new worker for work that nobody is waiting on, which leaves the warm one for work that
   * somebody is.
   */
  static start(owner?: WorkerOwner): WorkerLink {
    const link = new WorkerLink();
    link.owner = owner;
    return link;
  }

  private constructor() {
    const workerData: WorkerSetup = { scratch: SCRATCH_ROOT };
    this.worker = new Worker(builtFile('worker.js'), {
      workerData,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MIB },
    });
    this.worker.on('message', (message: FromWorker) => {
      this.receive(message);
    });
    this.worker.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const isOutOfMemory = code === 'ERR_WORKER_OUT_OF_MEMORY';
      this.die(isOutOfMemory ? 'it ran out of memory' : message.replace(/\.$/, ''));
    });
    this.worker.on('exit', (code) => {
      this.die(`it exited with code ${code}`);
    });
  }

  /** Calls the worker, and returns the way to cancel. */
  call(channel: WorkerChannel, input: unknown, onUpdate: (update: Update) => void): () => void {
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    const failure = this.ended;
    if (failure === undefined) {
      const id = this.nextId++;
      this.callers.set(id, onUpdate);
      this.post({ type: 'call', id, channel, input, cancelled });
    } else {
      queueMicrotask(() => {
        onUpdate({ type: 'failure', failure });
      });
    }
    return () => {
      Atomics.store(cancelled, 0, 1);
    };
  }

  /** Ends the thread at once; calls in flight fail as cancelled. */
  terminate(): void {
    this.end(CANCELLED);
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromWorker): void {
    if (message.type === 'temporary') this.temporaryFiles.push(message.path);
    if (this.ended !== undefined) return;
    switch (message.type) {
      case 'update': {
        const caller = this.callers.get(message.id);
        if (isOutcome(message.update)) this.callers.delete(message.id);
        caller?.(message.update);
        break;
      }
      case 'event':
        this.owner?.emit(message.name, message.data);
        break;
      case 'temporary':
        break;
      case 'grant':
        this.owner?.grant(message.path);
        break;
      case 'ask':
        void this.owner?.ask(message.channel, message.input).then((outcome) => {
          this.post({ type: 'answer', id: message.id, outcome });
        });
        break;
    }
  }

  private die(cause: string): void {
    if (this.ended !== undefined) return;
    const failure: Failure = {
      code: 'internal',
      message: `A background task stopped unexpectedly: ${cause}.`,
    };
    this.owner?.lost?.(failure);
    this.end(failure);
  }

  private end(failure: Failure): void {
    if (this.ended !== undefined) return;
    this.ended = failure;
    // The files are removed now, since the app may quit before the thread has stopped, and again
    // afterwards for any that came late.
    this.removeTemporaryFiles();
    void this.worker.terminate().then(() => this.removeTemporaryFiles());
    const callers = [...this.callers.values()];
    this.callers.clear();
    for (const caller of callers) caller({ type: 'failure', failure });
  }

  private removeTemporaryFiles(): void {
    for (const path of this.temporaryFiles) {
      try {
        fs.rmSync(path, { force: true });
      } catch (error) {
        console.error(`Cannot remove the unfinished file ${path}: ${String(error)}`);
      }
    }
  }
}
