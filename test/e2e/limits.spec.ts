// Electron aborts on requests for memory that plain Node survives, so each limit is run here too.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { crc32, gzipSync } from 'node:zlib';
import type { ElectronApplication, Page } from '@playwright/test';
import { APP_LIMITS, LIMITS } from '../../shared/limits.js';
import { needs, UNIX } from '../support/needs.js';
import { END, entry, file, longName, pax, tar } from '../support/raw-tar.js';
import { dropFiles, expect, test } from './support/fixtures.js';

const MiB = 1024 * 1024;
/** Every archive ends with this, and its name sorts first. */
const LAST = file('0-last', 'the end');

const filter = (program: string, args: string[], input: Buffer) =>
  execFileSync(program, args, { input });
const zstdWithWindow = (log: number) => filter('zstd', [`--long=${log}`], tar(LAST));
const times = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));

function xzWithDictionary(code: number) {
  const bytes = filter('xz', ['-0', '-T1'], tar(LAST));
  bytes[16] = code;
  bytes.writeUInt32LE(crc32(bytes.subarray(12, 20)), 20);
  return bytes;
}

/** Gives a pax header whose one record is exactly `length` bytes long. */
function paxOfLength(length: number, type = 'x', letter = 'a') {
  return entry({ name: 'pax', type }, `${`${length} c=`.padEnd(length - 1, letter)}\n`);
}

const keywords = (count: number) =>
  pax(
    times(count, (n) => [`k${n}`, 1]),
    'g',
  );

interface Limit {
  refusal: RegExp;
  /** Gives the file itself, or the entries of a tar. `past` is 0 at the limit, and 1 past it. */
  make(past: number): Buffer | Iterable<Buffer>;
}

const CASES: Record<string, Limit> = {
  'a zstd window': {
    refusal: /window past the app’s limit of 1 GiB; install the “zstd” program/,
    make: (past) => zstdWithWindow(30 + past),
  },
  // The largest dictionary below 2 GiB is 1.5 GiB.
  'an xz dictionary': { refusal: /limit of 2 GiB/, make: (past) => xzWithDictionary(37 + past) },
  'a window inside another compression': {
    refusal: /limit of 256 MiB in the app/,
    make: (past) => gzipSync(zstdWithWindow(28 + past)),
  },
  'layers of compression': {
    refusal: /more than 8 times/,
    make: (past) =>
      times(LIMITS.nesting + past, String).reduce((bytes) => gzipSync(bytes), tar(LAST)),
  },
  'a pax header of a million keywords': {
    refusal: /limit of 16 MiB/,
    make(past) {
      const records = times(MiB + past, (n) => `16 k${String(n).padStart(10, '0')}=\n`);
      return [entry({ name: 'pax', type: 'x' }, records.join(''))];
    },
  },
  'the headers of one entry': {
    refusal: /limit of 64 MiB/,
    make: (past) => times(4, (n) => paxOfLength(16 * MiB - 512 + (n === 3 ? past : 0))),
  },
  'a sparse map': {
    refusal: /sparse map past the limit of 16 MiB/,
    make(past) {
      const count = MiB - 1 + past;
      const extents = times(count, (n) => `${String(2 * n).padStart(13, '0')}\n1\n`);
      const map = Buffer.concat(
        [Buffer.from(`${count}\n${extents.join('')}`)],
        16 * MiB + 512 * past,
      );
      const records = { 'GNU.sparse.major': 1, 'GNU.sparse.realsize': 2 * count };
      return [pax(records), file('sparse', Buffer.concat([map, Buffer.alloc(count, 1)]))];
    },
  },
  'global keywords': {
    refusal: /limit of 4096 keywords/,
    make: (past) => [keywords(LIMITS.globalKeywords + past)],
  },
  'global records in all': {
    refusal: /1,000,000 records/,
    make: (past) => [
      ...Array(APP_LIMITS.globalRecords / 4000).fill(keywords(4000)),
      keywords(past),
    ],
  },
  'the bytes of global records in all': {
    refusal: /64 MiB for one archive/,
    make: (past) => [
      ...times(8, (n) => [paxOfLength(8 * MiB, 'g', String(n)), file(`f${n}`)]).flat(),
      pax({ c: 'a'.repeat(1 + past * 100) }, 'g'),
    ],
  },
  'the length of a path': {
    refusal: /limit of 64 KiB/,
    make: (past) => [longName('a'.repeat(LIMITS.pathBytes + past)), file('a')],
  },
  'the depth of a path': {
    refusal: /limit of 2,048 components/,
    make: (past) => [longName(times(LIMITS.pathComponents + past, () => 'a').join('/')), file('a')],
  },
  'all link targets together': {
    refusal: /names together are past the limit of 256 MiB in the app/,
    *make(past) {
      const target = longName('a'.repeat(LIMITS.pathBytes), 'K');
      // The owner's name is kept in the same place, so the last whole target does not fit.
      for (let n = 1 - past; n < APP_LIMITS.nameBytes / LIMITS.pathBytes; n++) {
        yield Buffer.concat([target, entry({ name: `link${n}`, type: '2' })]);
      }
    },
  },
};

async function writeArchive(path: string, made: ReturnType<Limit['make']>) {
  if (Buffer.isBuffer(made)) {
    writeFileSync(path, made);
    return path;
  }
  const zstd = spawn('zstd', ['-q1', '-o', path]);
  const closed = once(zstd, 'close');
  await pipeline(function* () {
    yield* made;
    yield* [LAST, END];
  }, zstd.stdin);
  await closed;
  return path;
}

async function windowOf(app: ElectronApplication, name: string): Promise<Page> {
  const find = async () => {
    for (const page of app.windows()) {
      const native = await app.browserWindow(page);
      if ((await native.evaluate((window) => window.getTitle())).startsWith(name)) return page;
    }
  };
  await expect.poll(async () => (await find()) !== undefined).toBe(true);
  return (await find())!;
}

async function expectWholeArchive(page: Page) {
  await page.getByRole('treegrid').getByText('0-last').click({ timeout: 120_000 });
  await expect(page.getByText('the end', { exact: true })).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
}

test.beforeEach(() => needs(UNIX, 'xz', 'zstd'));

for (const [what, { make, refusal }] of Object.entries(CASES)) {
  test(`${what}: read at its limit, refused by name past it`, async ({ launch, folder }) => {
    const inside = await writeArchive(join(folder, 'inside.tar'), make(0));
    const past = await writeArchive(join(folder, 'past.tar'), make(1));
    // With no program to be found, all the work is done in the app's own process.
    const { app } = await launch({ args: [inside, past], env: { PATH: folder } });
    const alert = (await windowOf(app, 'past')).getByRole('alert');
    await expect(alert).toContainText(refusal, { timeout: 120_000 });
    await expectWholeArchive(await windowOf(app, 'inside'));
  });
}

test('a zstd window of 2 GiB is read through the zstd program', async ({ launch, folder }) => {
  const archive = await writeArchive(join(folder, 'long.tar.zst'), zstdWithWindow(31));
  await expectWholeArchive((await launch({ args: [archive] })).page);
});

test('an image is shown up to its limit, and as hex past it', async ({ launch, folder }) => {
  const { app, page } = await launch();
  const pixel = await app.evaluate(({ nativeImage }) => [
    ...nativeImage.createFromBitmap(Buffer.alloc(4, 255), { width: 1, height: 1 }).toPNG(),
  ]);
  const image = (name: string, past: number) =>
    file(name, Buffer.concat([Buffer.from(pixel)], LIMITS.previewImageBytes + past));
  const images = [image('inside.png', 0), image('past.png', 1)];
  await dropFiles(page, [await writeArchive(join(folder, 'images.tar'), images)]);

  await page.getByRole('treegrid').getByText('inside.png').click();
  await expect(page.getByRole('tabpanel').locator('img')).toHaveJSProperty('naturalWidth', 1);
  await page.getByRole('treegrid').getByText('past.png').click();
  await expect(page.getByRole('tabpanel')).toContainText(/89\s*50\s*4e\s*47/i);
});

const GREEDY = {
  // V8 would abort the process if one of these were what filled the heap.
  'large objects': ['new Array(8e6).fill(1)', '1 GiB'],
  buffers: ['new ArrayBuffer(2 ** 28)', '4 GiB'],
};

for (const [what, [allocation, limit]] of Object.entries(GREEDY)) {
  test(`a worker that fills with ${what} ends alone, and its window says so`, async ({
    launch,
    folder,
  }) => {
    const [first, second] = ['first.tar', 'second.tar'].map((name) => join(folder, name));
    for (const path of [first, second]) writeFileSync(path, tar(LAST, file('unwanted')));
    const { app } = await launch({ args: [first, second] });
    const [edited, greedy] = [await windowOf(app, 'first'), await windowOf(app, 'second')];
    await expectWholeArchive(edited);
    await edited.getByRole('treegrid').getByText('unwanted').click();
    await edited.keyboard.press('Delete');
    const save = edited.getByRole('button', { name: 'Save', exact: true });
    await expect(save).toBeEnabled();

    // The worker that is next asked for a preview is made to allocate without end.
    await app.evaluate((_electron, allocation) => {
      const session = new (process.getBuiltinModule('node:inspector').Session)();
      const sessions = new Map();
      session.connect();
      session.on('NodeWorker.attachedToWorker', ({ params }) =>
        sessions.set(params.workerInfo.title, params.sessionId),
      );
      session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
      const { prototype } = process.getBuiltinModule('node:worker_threads').Worker;
      const { postMessage } = prototype;
      prototype.postMessage = function (message) {
        postMessage.call(this, message);
        if (message.channel !== 'preview') return;
        prototype.postMessage = postMessage;
        const expression = `globalThis.kept = []; setInterval(() => kept.push(${allocation}), 5)`;
        session.post('NodeWorker.sendMessageToWorker', {
          sessionId: sessions.get(`[worker ${this.threadId}]`),
          message: JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression } }),
        });
      };
    }, allocation);
    await greedy.getByRole('treegrid').getByText('0-last').click();
    await expect(greedy.getByRole('main').getByRole('alert')).toContainText(
      `it needed more memory than the limit of ${limit}`,
    );

    await save.click();
    await expect.poll(() => readFileSync(first)).toEqual(tar(LAST));
  });
}
