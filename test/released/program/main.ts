// A program written against release 0.1.0. It must go on compiling and giving the same results, so
// it is never changed to suit a later release. It runs in a folder that holds `site`.
import { writeFileSync } from 'node:fs';
import { onDisk } from './on-disk.js';
import { inMemory } from './in-memory.js';
import { inspecting } from './inspecting.js';

const results = { ...(await inMemory()), ...(await onDisk()), ...(await inspecting()) };
writeFileSync('results.json', JSON.stringify(results));
