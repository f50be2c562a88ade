import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Failure } from '../../../shared/failure.js';
import type { EditRequest } from '../../../shared/ipc/tool-calls.js';
import { CallFailed, WorkerWindow } from '../../support/worker-window.js';
import { depthOf, folderOf } from '../tree.js';
import { BINARY, type Change, type Front, type OpenedArchive, Refusal } from './front.js';

const view = { sort: 'name', descending: false, filter: '' } as const;

function refuse({ code, message }: Failure): never {
  throw code === 'internal' ? new Error(message) : new Refusal(message);
}

class RefusingWindow extends WorkerWindow {
  override stream: WorkerWindow['stream'] = (channel, payload) =>
    super.stream(channel, payload).catch((error) => {
      if (error instanceof CallFailed) refuse(error.failure);
      throw error;
    });
}

/** The window's worker, given the calls that the page makes for each verb. */
export function windowFront(scratch: string, { reusesJobThread = false } = {}): Front {
  const window = new RefusingWindow(scratch, { reusesJobThread });
  return {
    name: 'the window',
    isSlow: !reusesJobThread,
    isStateless: false,
    picksRows: true,
    close: () => window.close(),
    create(output, folder) {
      const choices = { excludeLitter: false, gitignore: false, patterns: [], preserve: false };
      const contents = { paths: [folder], ...choices };
      return window.call('createArchive', {
        contents,
        folder: dirname(output),
        name: basename(output),
        replace: false,
        reproducible: false,
      });
    },
    async open(archive, { encoding, salvage, with: others, image, tag } = {}) {
      await window.open(archive, others);
      if (image) await window.call('setStackView', { image, tag });
      if (encoding !== undefined) await window.call('setEncoding', { encoding });
      if (salvage) await window.call('salvage', undefined);
      await window.scanned();
      return verbsOf(window);
    },
  };
}

function verbsOf(window: WorkerWindow): OpenedArchive {
  async function wholeStatus() {
    const status = await window.scanned();
    return status.failure === undefined ? status : refuse(status.failure);
  }
  async function rows() {
    await window.call('setOpen', { view, node: 0, open: true, deep: true });
    return (await window.call('rows', { view, start: 0, count: 2000 })).rows;
  }
  async function nodeAt(path: string) {
    const row = (await rows()).find((row) => row.path === path && !row.isReplaced);
    if (row === undefined) throw new Refusal(`No row has the path ${path}.`);
    return row.node;
  }
  async function requestFor(change: Change): Promise<EditRequest> {
    const { type, path } = change;
    if (type === 'remove') return { type: 'delete', selection: { nodes: [await nodeAt(path)] } };
    if (type === 'rename') return { type, node: await nodeAt(path), name: change.name };
    return { type, folder: await nodeAt(folderOf(path)), paths: [join(change.base, path)] };
  }

  return {
    async list() {
      await wholeStatus();
      const stored = (await rows()).filter(({ entry }) => entry !== undefined);
      return stored.sort((a, b) => a.entry! - b.entry!);
    },
    async cat(path) {
      const { subject } = await window.call('preview', { node: await nodeAt(path) });
      if (typeof subject === 'string') throw new Refusal(subject);
      if (subject.type !== 'file') throw new Refusal(subject.type);
      const range = { entry: subject.entry!, start: 0, length: subject.size };
      return Buffer.from((await window.call('bytePage', range)).bytes).toString();
    },
    async check() {
      const pages = (await wholeStatus()).findings.map(({ code, severity, count }) =>
        window.call('findings', { code, severity, start: 0, count }),
      );
      return (await Promise.all(pages)).flat();
    },
    async extract(folder, { path, strip = 0, links = 'keep', unsafe = 'stop' } = {}) {
      if (strip !== depthOf(path ?? '')) throw new Error('The window cannot strip that much.');
      const selection = path === undefined ? undefined : { nodes: [await nodeAt(path)] };
      fs.mkdirSync(folder, { recursive: true });
      const result = await window.call('extract', { folder, selection, links, unsafe });
      return result.type === 'done' ? result.notices.first : refuse(result.failure);
    },
    convert: (output) => window.call('convertArchive', { output, portable: false }),
    portableCopy: (output) => window.call('convertArchive', { output, portable: true }),
    async search(pattern) {
      const query = { pattern, fixed: false, ignoreCase: false };
      return (await window.stream('searchContents', query)).items.flatMap(({ path, lines }) =>
        (lines?.map(({ before, match, after }) => before + match + after) ?? [BINARY]).map(
          (text) => ({ path, text }),
        ),
      );
    },
    async compare(other) {
      const only = { times: false, owners: false, modes: false };
      return (await window.stream('compare', { other, otherFirst: false, ...only })).items;
    },
    async edit(change, output) {
      await window.call('stageEdit', await requestFor(change));
      try {
        await window.call('saveEdits', { saveAs: output });
      } finally {
        await window.call('stageEdit', { type: 'discard' });
      }
    },
  };
}
