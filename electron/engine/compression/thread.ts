// Every helper thread that compresses or decompresses starts in this file.
import { parentPort, workerData } from 'node:worker_threads';
import { type LaneAssignment, serveLane } from './lanes.js';
import { type DecodingAssignment, serveDecoding } from './threaded-decoding.js';

type Assignment = LaneAssignment | DecodingAssignment;

if (parentPort === null) throw new Error('This module runs only as a worker thread.');
const assignment = workerData as Assignment;
if (assignment.role === 'lane') await serveLane(assignment, parentPort);
else await serveDecoding(assignment, parentPort);
