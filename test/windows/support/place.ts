import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { makeTree, scratch } from '../../support/scratch.js';
import { tarsier, type WineOptions } from './wine.js';

/** A folder with files, and ways to run the command on Windows, and this system's programs, in it. */
export function place(tree: Record<string, string> = {}, options?: WineOptions) {
  const cwd = makeTree(scratch(), tree);
  const attempt = (line: string) => tarsier(line.split(' '), { cwd, ...options });
  async function run(line: string) {
    const result = await attempt(line);
    expect(result.status, `${line}: ${result.err}`).toBe(0);
    return result;
  }
  const put = (name: string, bytes: Buffer) => fs.writeFileSync(join(cwd, name), bytes);
  const sh = (line: string) => execFileSync('sh', ['-c', line], { cwd, encoding: 'utf8' });
  const filesIn = (archive: string) => sh(`tar tf ${archive} | grep -v /$`).trim().split('\n');
  return { cwd, attempt, run, put, sh, filesIn };
}
