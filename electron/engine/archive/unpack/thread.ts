import { type MessagePort, workerData } from 'node:worker_threads';
import { type FileBatch, writeBatch } from './file-batch.js';

const port = workerData as MessagePort;

port.on('message', (batch: FileBatch) => {
  port.postMessage(writeBatch(batch), [batch.data]);
});
