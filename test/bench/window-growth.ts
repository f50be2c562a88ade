import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import type { RunningApp } from '../e2e/support/running-app.js';
import { GROWTH_TARGET } from './growth.js';
import { growthSamples, SHAPES, type Sample, type Shape } from './growth-samples.js';
import { measure, median } from './measure.js';
import {
  filterBy,
  onDisplay,
  openByDrop,
  TREE_ROW,
  withHome,
  withWindow,
} from './running-window.js';
import { MB, megabytes, verdict, type Bench, type Section } from './section.js';
import { line as command } from './shell.js';
import { outputLines } from './speed.js';
import { milliseconds, secondsUntil } from './stopwatch.js';

const MEMORY_TARGET = 300 * MB;
/** Opening may take this many times as long as `tar tf`. */
const OPENING_TARGET = 3;
const ANSWER_TARGET = 0.3;
/** "The odd frame". */
const DROPPED_TARGET = 0.02;

const SCROLL_FRAMES = 300;
const SCROLL_STEP = 72;
/** Half as long again as a frame at 60 Hz. */
const LATE_FRAME_MS = 25;

/** Workers are threads of the main process, which holds next to nothing of an archive itself. */
function residentBytes({ app }: RunningApp): Promise<number> {
  return app.evaluate(() => process.memoryUsage.rss());
}

/** The share of frames that came late, or that had no row in the middle of the tree. */
async function droppedFrames(page: Page): Promise<number> {
  const { dropped, distance } = await page.getByRole('treegrid').evaluate(
    async (tree, { frames, step, late, row }) => {
      const nextFrame = () => new Promise<number>((resolve) => requestAnimationFrame(resolve));
      const { x, y, width, height } = tree.getBoundingClientRect();
      const middleRow = () =>
        document.elementFromPoint(x + width / 2, y + height / 2)?.closest(row);
      const position = () => Number(middleRow()?.ariaRowIndex);
      const start = position();
      let dropped = 0;
      for (let frame = 0, before = await nextFrame(); frame < frames; frame++) {
        tree.scrollTop += step;
        const now = await nextFrame();
        if (now - before > late || !middleRow()) dropped++;
        before = now;
      }
      await new Promise((resolve) => setTimeout(resolve, 500));
      return { dropped, distance: position() - start };
    },
    { frames: SCROLL_FRAMES, step: SCROLL_STEP, late: LATE_FRAME_MS, row: TREE_ROW },
  );
  assert(distance > SCROLL_FRAMES, `The tree scrolled only ${distance} rows.`);
  return dropped / SCROLL_FRAMES;
}

async function filter(page: Page, text: string): Promise<number> {
  const sight = { selector: '[role=search]', text: '\\d match' };
  const [time] = await secondsUntil(page, 'input', () => filterBy(page, text), sight);
  await filterBy(page, '');
  await sleep(500);
  return time;
}

/** Names are random, so only turning their order round brings one that starts with z into view. */
async function sort(page: Page): Promise<number> {
  const click = () => page.getByRole('columnheader', { name: 'Name' }).getByRole('button').click();
  const [time] = await secondsUntil(page, 'click', click, { selector: TREE_ROW, text: '^z' });
  return time;
}

function exercise(bench: Bench, { archive, entries }: Sample, isInFull: boolean) {
  return withHome(bench, (home) =>
    withWindow(home, async (run) => {
      const { page } = run;
      const idle = await residentBytes(run);
      const { firstRows, whole } = await openByDrop(page, archive, entries);
      const open = Math.max(firstRows, whole);
      if (!isInFull) return { open };
      await sleep(2000);
      const sorting = await sort(page);
      const dropped = await droppedFrames(page);
      const narrow = await filter(page, '-123');
      const broad = await filter(page, '*.txt');
      return { open, sorting, dropped, narrow, broad, memory: (await residentBytes(run)) - idle };
    }),
  );
}

async function growthIn(bench: Bench, shape: Shape): Promise<string[][]> {
  const [fewer, more] = growthSamples(bench, shape);
  const [small, large] = [[], []];
  for (let run = 0; run < bench.runs; run++) {
    small.push(await exercise(bench, fewer, false));
    large.push(await exercise(bench, more, true));
  }
  const [listing] = await measure(bench, [
    {
      command: command`tar tf ${more.archive}`,
      check: (output) => assert.equal(outputLines(output).length, more.entries),
    },
  ]);
  const times = (ratio: number) => `${ratio.toFixed(1)} times`;
  const of = (key: string, runs = large) => median(runs.map((run) => run[key]));
  const line = (what: string, value: number, target: number, show: (value: number) => string) => [
    `${what}, ${shape}`,
    show(value),
    show(target),
    verdict(value <= target),
  ];
  const opening = `opening (${milliseconds(of('open', small))} to ${milliseconds(of('open'))})`;
  return [
    line(opening, of('open') / of('open', small), GROWTH_TARGET, times),
    line(
      `opening over \`tar tf\` (${milliseconds(listing.seconds)})`,
      of('open') / listing.seconds,
      OPENING_TARGET,
      times,
    ),
    line('the worker’s memory', of('memory'), MEMORY_TARGET, megabytes),
    line('frames dropped', of('dropped'), DROPPED_TARGET, (it) => `${(it * 100).toFixed(1)}%`),
    line('filter, few matches', of('narrow'), ANSWER_TARGET, milliseconds),
    line('filter, all files match', of('broad'), ANSWER_TARGET, milliseconds),
    line('sort by name', of('sorting'), ANSWER_TARGET, milliseconds),
  ];
}

export const windowGrowth: Section = {
  title: 'Growth in the window',
  introduction: ({ scale }) =>
    `With ${(1e6 * scale).toLocaleString('en')} entries; opening is set against a tenth as many. ` +
    'Memory is what the main process, which holds the worker, has grown by after all the steps. ' +
    `A frame of scrolling counts as dropped if it takes over ${LATE_FRAME_MS} ms or shows no rows.`,
  columns: ['measure', 'value', 'target', 'result'],
  rows: Object.fromEntries(
    (Object.keys(SHAPES) as Shape[]).map((shape) => [
      `window-growth-${shape.split(' ')[0]}`,
      onDisplay((bench) => growthIn(bench, shape)),
    ]),
  ),
};
