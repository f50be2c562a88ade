// This file sends a worker's messages to the main process, and receives the answers to its
// questions.

import { parentPort, type MessagePort } from 'node:worker_threads';
import type { ChannelTo, EventData, EventName, Input, Output } from '../../shared/ipc/map.js';
import type { FromWorker, Outcome } from '../../shared/ipc/wire.js';
import { TarsierError } from '../engine/base/index.js';

export function mainPort(): MessagePort {
  if (parentPort === null) throw new Error('This module runs only in a worker thread.');
  return parentPort;
}

export function post(message: FromWorker): void {
  mainPort().postMessage(message);
}

/** Tells the window's page something that it did not ask for. */
export function emit<E extends EventName>(name: E, data: EventData<E>): void {
  post({ type: 'event', name, data });
}

/** Lets the page pass, as a `userPath`, something that a job made on the user's behalf. */
export function grant(path: string): void {
  post({ type: 'grant', path });
}

const questions = new Map<number, (outcome: Outcome) => void>();
let nextQuestion = 0;

/** From a job, asks the worker that holds the window's archive. */
export async function askArchive<C extends ChannelTo<'query' | 'internal'>>(
  channel: C,
  input: Input<C>,
): Promise<Output<C>> {
  const id = nextQuestion++;
  const outcome = await new Promise<Outcome>((resolve) => {
    questions.set(id, resolve);
    post({ type: 'ask', id, channel, input });
  });
  if (outcome.type === 'result') return outcome.value as Output<C>;
  const { code, message, offset } = outcome.failure;
  throw new TarsierError(code, message, { offset });
}

export function receiveAnswer(id: number, outcome: Outcome): void {
  questions.get(id)?.(outcome);
  questions.delete(id);
}
