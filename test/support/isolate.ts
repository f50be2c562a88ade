// Runs before each test file, so that neither it nor its child processes touch the user's folders.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { privateFolders } from './private-folders.js';

const home = mkdtempSync(join(tmpdir(), 'tarsier-home-'));
Object.assign(process.env, privateFolders(home));
afterAll(() => rmSync(home, { recursive: true, force: true }));
