// One archive put before one front, with a record of each answer that is not the expected one.
import fs from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { StackOptions } from '../../electron/library/options.js';
import type { LinkMode } from '../../shared/extraction.js';
import type { Stored } from './entries.js';
import {
  type Extracting,
  type Front,
  type OpenedArchive,
  type Reading,
  Refusal,
} from './fronts/front.js';
import { library } from './fronts/library.js';
import { normalised, type Tree, treeAt } from './tree.js';

export interface Sample {
  readonly archive: string;
  readonly entries: readonly Stored[];
  readonly encoding?: string | undefined;
  readonly stack?: StackOptions;
  /** The one answer: what a whole extraction gives. */
  readonly tree: Tree;
  readonly portable?: Tree | undefined;
  /** The paths to read and select. */
  readonly picks: readonly string[];
  /** The paths to remove, rename and replace. */
  readonly changes: readonly string[];
}

export type Question = (trial: Trial) => Promise<void>;

export const REFUSED = '(refused)';

export async function orRefused<Value>(answer: Promise<Value>) {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof Refusal) return REFUSED;
    throw error;
  }
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  value?.constructor === Object;

/** For two records, only the keys at which they differ. */
function difference(got: unknown, expected: unknown) {
  if (!isRecord(got) || !isRecord(expected))
    return `${JSON.stringify(got)}, not ${JSON.stringify(expected)}`;
  return Object.keys({ ...got, ...expected })
    .filter((key) => !isDeepStrictEqual(got[key], expected[key]))
    .map((key): string => `${key} is ${difference(got[key], expected[key])}`)
    .join('; ');
}

export class Trial {
  readonly disagreements: string[] = [];
  private readonly references: { [Mode in LinkMode]?: ReturnType<Trial['extract']> } = {};
  private places = 0;

  constructor(
    readonly sample: Sample,
    readonly front: Front,
    readonly opened: OpenedArchive,
    private readonly scratch: string,
  ) {}

  /** The name of each entry, duplicates included, and without the one for the top level. */
  get names() {
    return this.sample.entries.map(({ path }) => normalised(path)).filter(Boolean);
  }

  /** The names that a whole extraction leaves out. */
  get skipped() {
    return this.names.filter((name) => !(name in this.sample.tree));
  }

  /** A path where there is nothing yet. */
  place(ending = '') {
    return join(this.scratch, `${this.places++}${ending}`);
  }

  expect(what: string, got: unknown, expected: unknown) {
    if (!isDeepStrictEqual(got, expected)) this.disagree(what, difference(got, expected));
  }

  /** Runs a step. If the front refuses it or breaks, that is a disagreement too. */
  async attempt(what: string, step: () => Promise<void>) {
    await step().catch((error) =>
      this.disagree(what, error instanceof Refusal ? `refused: ${error.message}` : error.stack),
    );
  }

  async extract(how?: Extracting, opened = this.opened) {
    const folder = this.place();
    const notices = await opened.extract(folder, how);
    return { folder, notices, tree: fs.existsSync(folder) ? treeAt(folder) : {} };
  }

  /** Extracts any archive through the library. */
  async unpack(archive: string, how: Extracting, reading?: Reading) {
    const opened = await library.open(archive, reading ?? { encoding: this.sample.encoding });
    return this.extract(how, opened);
  }

  /** The library's whole extraction of the sample, which is made only once. */
  reference(links: LinkMode = 'keep') {
    const { archive, encoding, stack } = this.sample;
    return (this.references[links] ??= this.unpack(archive, { links }, { encoding, ...stack }));
  }

  private disagree(what: string, how: string) {
    this.disagreements.push(`${this.front.name}, ${what}: ${how}`);
  }
}

/** Asks a front each question, and gives a line for each wrong answer. */
export async function disagreements(
  front: Front,
  sample: Sample,
  questions: Record<string, Question>,
  scratch: string,
  { salvage = false } = {},
) {
  const opened = await front.open(sample.archive, {
    encoding: sample.encoding,
    salvage,
    ...sample.stack,
  });
  const trial = new Trial(sample, front, opened, fs.mkdtempSync(join(scratch, 'trial-')));
  const asked: Promise<void>[] = [];
  for (const [verb, ask] of Object.entries(questions)) {
    asked.push(trial.attempt(verb, () => ask(trial)));
    if (!front.isStateless) await asked.at(-1);
  }
  await Promise.all(asked);
  return trial.disagreements.sort();
}
