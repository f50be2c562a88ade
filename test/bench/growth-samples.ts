import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { generateEntries } from './generate.js';
import type { Bench } from './section.js';

/** Files to a folder. */
export const SHAPES = { 'one folder': Infinity, 'many folders': 20 };
export type Shape = keyof typeof SHAPES;

export interface Sample {
  archive: string;
  entries: number;
}

/** An archive of 100,000 entries and one of 1,000,000. */
export function growthSamples({ work, scale }: Bench, shape: Shape): Sample[] {
  return [1e5, 1e6].map((full) => {
    const entries = Math.ceil(full * scale);
    const archive = join(work, `${entries} in ${shape}.tar`);
    if (!existsSync(archive)) generateEntries(archive, entries, SHAPES[shape]);
    return { archive, entries };
  });
}
