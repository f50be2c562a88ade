// Lets real programs make archives, and reads the result back as a user would.
import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { makeTree, scratch } from './scratch.js';
import { readAll } from './reading.js';

/** Gives bytes that do not compress, and that are the same every time. */
export const noise = (length: number, seed = 0) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16)).update(
    Buffer.alloc(length),
  );

export const FILES: Record<string, string> = {
  'd/a': noise(45_000, 1).toString('base64'),
  'd/b': noise(120_000, 2).toString('base64'),
  'd/c': 'the end\n',
};

/** Gives the least that passes for a makeself installer of these archives. */
export function installerOf(...archives: Buffer[]) {
  const sizes = archives.map(({ length }) => length).join(' ');
  const script = `#!/bin/sh\n# This script was generated using Makeself 2.4.5\nfilesizes="${sizes}"\nskip="4"\n`;
  return Buffer.concat([Buffer.from(script), ...archives]);
}

/** Runs a shell script in a new folder that holds the files, and gives that folder. */
export function produce(script: string, files = FILES) {
  const folder = makeTree(scratch(), files);
  execFileSync('sh', ['-ec', script], { cwd: folder, stdio: 'pipe' });
  return folder;
}

/** Gives the content of an archive's files by path, with what was said about it. */
export async function filesIn(...request: Parameters<typeof readAll>) {
  const { entries, notices, error } = await readAll(...request);
  const files = entries
    .filter(({ type }) => type === 'file')
    .map(({ path, content }) => [path.replace(/^\.\//, ''), content] as const);
  return {
    files: Object.fromEntries(files),
    notices: notices.map(({ kind, message }) => `${kind}: ${message}`),
    error: error && `${error.code}: ${error.message}`,
  };
}

/** This is what `filesIn` gives for a sound archive of these files. */
export const whole = (files: Record<string, string> = FILES) => ({
  files,
  notices: [],
  error: undefined,
});
