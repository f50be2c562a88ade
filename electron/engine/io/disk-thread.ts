// The helper thread that reads or writes batches of small files starts in this file.
import { parentPort } from 'node:worker_threads';
import { readBatch, type ReadBatch } from './read-batch.js';
import { type FileBatch, filesOf, writeBatch } from './write-batch.js';

const port = parentPort;
if (port === null) throw new Error('This module runs only as a worker thread.');

port.on('message', (batch: ReadBatch | FileBatch) => {
  const { data } = batch;
  const reply =
    'sources' in batch ? readBatch(batch) : writeBatch(batch.base, data, filesOf(batch));
  port.postMessage(reply, typeof data === 'number' ? [] : [data]);
});
