import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { answerOpenDialog } from '../e2e/support/native-dialogs.js';
import type { RunningApp } from '../e2e/support/running-app.js';
import { seededRandom } from './generate.js';
import { measure, median } from './measure.js';
import { filterBy, onDisplay, openByDrop, withHome, withWindow } from './running-window.js';
import { MB, verdict, type Bench, type Section } from './section.js';
import { shell } from './shell.js';
import { contender, extract, list } from './speed.js';
import { literally, milliseconds, secondsUntil } from './stopwatch.js';

const PREVIEWS = 20;
/** The index of a smaller archive is not kept. */
const CACHED_FROM_BYTES = 32 * MB;

function compared(step: string, time: number, peer: string, peerTime: number, target: number) {
  const ratio = time / peerTime;
  const against = `${peer}, ${milliseconds(peerTime)}`;
  return [
    step,
    milliseconds(time),
    against,
    ratio.toFixed(3),
    `${target}`,
    verdict(ratio <= target),
  ];
}

/** Gives the way to set a time against that of listing the archive with bsdtar. */
async function besideListing(bench: Bench) {
  const [{ seconds }] = await measure(bench, [contender(list(bench, 'tar.gz'), 'bsdtar')]);
  return (step: string, time: number, target: number) =>
    compared(step, time, '`bsdtar tf`', seconds, target);
}

function open({ input }: Bench, { page }: RunningApp) {
  return openByDrop(page, input.archive('tar.gz'), input.names().length);
}

/** The index is saved a moment after the scan, and the app must not be stopped before. */
async function indexSaved({ input }: Bench, home: string) {
  if (statSync(input.archive('tar.gz')).size <= CACHED_FROM_BYTES) return;
  for (let tries = 0; tries < 300; tries++) {
    const cache = join(home, 'cache');
    const names = existsSync(cache)
      ? readdirSync(cache, { recursive: true, encoding: 'utf8' })
      : [];
    if (names.some((name) => name.endsWith('.index'))) return;
    await sleep(100);
  }
  throw new Error('The index was not saved.');
}

async function opening(bench: Bench) {
  const line = await besideListing(bench);
  const runs = [];
  for (let run = 0; run < bench.runs; run++) {
    const times = await withHome(bench, async (home) => {
      const first = await withWindow(home, async (app) => {
        const times = await open(bench, app);
        await indexSaved(bench, home);
        return times;
      });
      const again = await withWindow(home, (app) => open(bench, app));
      return { ...first, again: Math.max(again.firstRows, again.whole) };
    });
    runs.push(times);
  }
  return [
    line('first rows after the drop', median(runs.map(({ firstRows }) => firstRows)), 0.07),
    line('the whole tree and reports', median(runs.map(({ whole }) => whole)), 0.9),
    line('reopening, in a new process', median(runs.map(({ again }) => again)), 0.15),
  ];
}

/** Text files from all over the archive, each with a line that tells it from the one before. */
function textFiles({ input }: Bench) {
  const random = seededRandom();
  const names = input.names();
  const files: { name: string; words: string }[] = [];
  for (let tries = 0, before = ''; files.length < PREVIEWS && tries < 100 * PREVIEWS; tries++) {
    const name = names[Math.floor(random() * names.length)];
    const path = join(input.tree(), name);
    if (!lstatSync(path).isFile() || !/^[\w./-]+$/.test(name)) continue;
    const text = readFileSync(path, 'latin1');
    const top = text.split('\n', 30);
    const words = top.find((line) => /^[\t -~]{10,200}$/.test(line) && !before.includes(line));
    if (words === undefined || text.includes('\0')) continue;
    files.push({ name: name.replace(/^\.\//, ''), words });
    before = text;
  }
  if (files.length === 0) throw new Error('The archive has no text files to preview.');
  return files;
}

async function previews(bench: Bench) {
  const line = await besideListing(bench);
  const times: number[] = [];
  await withHome(bench, (home) =>
    withWindow(home, async (app) => {
      const { page } = app;
      await open(bench, app);
      await indexSaved(bench, home);
      for (const { name, words } of textFiles(bench)) {
        await filterBy(page, basename(name) === name ? name : `**/${name}`);
        const row = page.getByRole('treegrid').getByTitle(name, { exact: true });
        await row.hover();
        const sight = { selector: '.text-row code', text: `^${literally(words)}$` };
        const click = () => page.mouse.down().then(() => page.mouse.up());
        times.push(...(await secondsUntil(page, 'mousedown', click, sight)));
      }
    }),
  );
  return [
    line(`a preview, median of ${times.length} files`, median(times), 0.03),
    line('a preview, the slowest of them', Math.max(...times), 0.03),
  ];
}

async function extraction(bench: Bench) {
  const [commandLine] = await measure(bench, [contender(extract(bench, 'tar.gz'), 'Tarsier')]);
  const times: number[] = [];
  for (let run = 0; run < bench.runs; run++) {
    await withHome(bench, (home) =>
      withWindow(home, async (running) => {
        const { app, page } = running;
        const folder = join(home, 'extracted');
        mkdirSync(folder);
        await open(bench, running);
        await indexSaved(bench, home);
        await page.getByRole('button', { name: 'Extract…' }).click();
        await answerOpenDialog(app, [folder]);
        await page.getByRole('button', { name: 'Choose…' }).click();
        await page.getByText('Goes straight into').waitFor();
        const start = () => page.getByRole('button', { name: 'Extract', exact: true }).click();
        const sight = { selector: '.banner, [role=dialog]', text: 'Extracted \\d' };
        times.push(...(await secondsUntil(page, 'submit', start, sight)));
        if (run === 0) shell`diff -rq --no-dereference ${bench.input.tree()} ${folder} >&2`;
      }),
    );
  }
  return [compared('extracting', median(times), '`tarsier extract`', commandLine.seconds, 1.1)];
}

export const inTheWindow: Section = {
  title: 'In the window',
  introduction: ({ input }) =>
    `${input.describe()} It is dropped as a .tar.gz on a newly started app, which draws without a ` +
    'graphics card. The page times each step, from the input event to the painted frame.',
  columns: ['step', 'time', 'beside', 'ratio', 'target', 'result'],
  rows: {
    'window-open': onDisplay(opening),
    'window-preview': onDisplay(previews),
    'window-extract': onDisplay(extraction),
  },
};
