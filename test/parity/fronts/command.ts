import { execFile } from 'node:child_process';
import fs from 'node:fs';
import type { Notice } from '../../../shared/notice.js';
import { CLI } from '../../support/command.js';
import { folderOf, spelled } from '../tree.js';
import { BINARY, type Change, type Front, Refusal } from './front.js';

/** Runs the built command somehow, without blocking, so that other fronts can work meanwhile. */
export type Launch = (args: string[]) => Promise<{ status: unknown; out: string; err: string }>;

const onThisNode: Launch = (args) =>
  new Promise((resolve) => {
    execFile(process.execPath, [CLI, ...args], (error, out, err) =>
      resolve({ status: error === null ? 0 : (error.code ?? error.signal), out, err }),
    );
  });

const linesOf = (text: string) => text.split('\n').slice(0, -1);
const objectsOf = (text: string) => linesOf(text).map((line) => JSON.parse(line));
const flag = (name: string, value: unknown) => (value === undefined ? [] : [name, `${value}`]);

function flagsOf(change: Change) {
  if (change.type === 'remove') return ['--remove', change.path];
  if (change.type === 'add') return ['-C', change.base, '--add', change.path];
  return ['--rename', `${change.path}=${folderOf(change.path)}/${change.name}`];
}

export function commandFront(name = 'the command', launch = onThisNode): Front {
  async function run(...args: string[]) {
    const { status, out, err } = await launch(args);
    if (status === 2 && /^tarsier: /m.test(err)) throw new Refusal(err.trim());
    if ((status !== 0 && status !== 1) || /^\s+at /m.test(err))
      throw new Error(`It ended with ${status}: ${err}`);
    return { status, out, err };
  }

  return {
    name,
    isSlow: true,
    isStateless: true,
    picksRows: false,
    create: (output, folder) => run('create', output, folder),
    close: async () => undefined,
    async open(archive, { encoding, salvage, with: others = [], image, tag } = {}) {
      const stack = [
        ...others.flatMap((other) => ['--with', other]),
        ...(image ? ['--image', ...flag('--tag', tag)] : []),
      ];
      const names = [...flag('--encoding', encoding), ...stack];
      const reading = [...names, ...(salvage ? ['--salvage'] : [])];
      return {
        list: async () =>
          objectsOf((await run('list', archive, '--json', ...reading)).out).map((entry) => ({
            ...entry,
            path: entry.path ?? spelled(Buffer.from(entry.pathHex, 'hex').toString('latin1')),
          })),
        cat: async (path) => (await run('cat', archive, path, ...names)).out,
        check: async () => objectsOf((await run('check', archive, '--json', ...names)).out),
        async extract(folder, { path, strip, links, unsafe } = {}) {
          const { status, err } = await run(
            ...['extract', archive, ...(path === undefined ? [] : [path]), '-C', folder],
            ...[...flag('--strip-components', strip), ...flag('--links', links)],
            ...[...flag('--unsafe', unsafe), ...reading],
          );
          const notices = [...err.matchAll(/^(skipped|renamed|lost|note): (?:(\S+): )?/gm)].map(
            ([, kind, path = '']) => ({ kind: kind as Notice['kind'], path }),
          );
          if (status !== Number(notices.some(({ kind }) => kind !== 'note')))
            throw new Error(`The status ${status} does not fit what it said: ${err}`);
          return notices;
        },
        convert: (output) => run('convert', archive, output, ...stack),
        portableCopy: (output) => run('convert', archive, output, '--portable', ...names),
        search: async (pattern) =>
          linesOf((await run('grep', pattern, archive, ...names)).out).map((line) => {
            const [, path, text = BINARY] =
              /^Binary file (.*) matches$/.exec(line) ?? /^(.*?):\d+:(.*)$/.exec(line)!;
            return { path: path!, text };
          }),
        async compare(other) {
          const only = ['--no-modes', '--no-times', '--no-owners'];
          return objectsOf((await run('diff', archive, other, '--json', ...only, ...names)).out);
        },
        async edit(change, output) {
          // The command edits in place, which it does only for a tarball in one file.
          if (stack.length > 0 || /\.(zip|ab|run|002)$/.test(archive))
            await run('convert', archive, output, ...names);
          else fs.copyFileSync(archive, output);
          return run('edit', output, ...flagsOf(change), ...flag('--encoding', encoding));
        },
      };
    },
  };
}
