// What Windows and macOS do, played by this system with the error codes that they document.
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { LINUX, needs } from '../../../support/needs.js';
import {
  entry,
  file,
  folder,
  hardlink,
  pax,
  symlink,
  tar,
  utf8,
} from '../../../support/raw-tar.js';
import { makeTree, modeOf, scratch, treeOf } from '../../../support/scratch.js';

const ENGINE = '../../../../electron/engine';
const { platform } = process;

beforeEach(() => needs(LINUX));
afterEach(() => vi.restoreAllMocks());

/** Loads the engine as it is on another system. */
async function engineOn(system: NodeJS.Platform) {
  vi.resetModules();
  Object.defineProperty(process, 'platform', { value: system });
  try {
    const verb = await import('../../../../electron/engine/verbs/extract/index.js');
    const { sourceOf } = await import('../../../../electron/engine/read/archive-source.js');
    const run = async (
      archive: Buffer | string,
      to: Parameters<typeof verb.extractArchive>[1],
      options = {},
    ) => {
      const notices: string[] = [];
      const result = await verb.extractArchive(sourceOf(archive), to, {
        undoable: true,
        onNotice: ({ kind, path }) => notices.push(`${kind} ${path}`.trim()),
        ...options,
      });
      return { ...result, notices };
    };
    return { ...verb, run };
  } finally {
    Object.defineProperty(process, 'platform', { value: platform });
  }
}

const refusal = (code: string) => Object.assign(new Error(code), { code, errno: -1 });

/** Has one call of `node:fs` fail whenever `codeFor` gives a code for its path. */
function refuse(
  call: 'openSync' | 'mkdirSync' | 'renameSync',
  codeFor: (path: string) => string | false,
) {
  const original = fs[call] as (...args: unknown[]) => never;
  vi.spyOn(fs, call).mockImplementation((...args: unknown[]) => {
    const code = codeFor(String(args[0]));
    if (code !== false) throw refusal(code);
    return original(...args);
  });
}

const MANY = Array.from({ length: 200 }, (_, at) => file(`many/${at}`));

describe('any disk', () => {
  test.each(['ENOENT', 'EINVAL', 'EILSEQ', 'EPERM', 'EACCES', 'UNKNOWN'])(
    'that answers %s to a name has it changed',
    async (code) => {
      const out = scratch();
      const { run } = await engineOn('linux');
      for (const call of ['openSync', 'mkdirSync'] as const)
        refuse(call, (path) => path.includes(':') && code);
      const parts = [file('a:b/c:d', 'x'), symlink('e:f', 'a:b/c:d')];
      const { notices } = await run(tar(...parts), { into: out });
      expect(treeOf(out)).toEqual({ a_b: '/', 'a_b/c_d': 'x', e_f: '-> a_b/c_d' });
      expect(notices).toEqual(['renamed a:b', 'renamed a:b/c:d', 'renamed e:f', 'note e:f']);
    },
  );

  test('that takes only short names, or only ASCII, gets those', async () => {
    const out = scratch();
    const { run } = await engineOn('linux');
    refuse(
      'openSync',
      (path) => (/x{144}/.test(path) && 'ENAMETOOLONG') || (/ü/.test(path) && 'EINVAL'),
    );
    await run(tar(pax({ path: 'x'.repeat(200) }), file('long'), file(utf8('ü'))), { into: out });
    expect(Object.keys(treeOf(out))).toEqual(['%C3%BC', 'x'.repeat(143)]);
  });

  test('that refuses a plain name too stops the extraction, with its cause', async () => {
    const out = scratch();
    const { run } = await engineOn('linux');
    refuse('openSync', (path) => path.startsWith(out) && 'EACCES');
    await expect(run(tar(file('a:b')), { into: out })).rejects.toThrow('“a:b”: permission denied');
  });
});

describe('on Windows', () => {
  test.each(['stop', 'skip', 'contain'])(
    'names are changed and listed under %s',
    async (unsafe) => {
      const out = scratch();
      const { run } = await engineOn('win32');
      const names = {
        'p/Foo::Bar.3pm': 'p/Foo__Bar.3pm',
        'p/aux.c': 'p/aux_.c',
        'p/why?': 'p/why_',
        'p/dot.': 'p/dot_',
        'p/caf\xe9.txt': 'p/caf%E9.txt',
        'p/system-systemd\\x2dcrypt.slice': 'p/system-systemd_x2dcrypt.slice',
        'top\\x2dlevel': 'top_x2dlevel',
      };
      const parts = Object.entries(names).map(([name, changed]) => file(name, changed));
      const { notices, error } = await run(
        tar(...MANY, ...parts, hardlink('h', 'p/aux.c')),
        { into: out },
        { unsafe },
      );
      expect(error).toBeUndefined();
      expect(notices).toEqual(Object.keys(names).map(() => expect.stringMatching(/^renamed/)));
      const contents = Object.fromEntries(Object.values(names).map((name) => [name, name]));
      expect(treeOf(out)).toMatchObject({ ...contents, h: 'p/aux_.c' });
    },
  );

  test('backslashes part folders in a name without a slash, and that is said', async () => {
    const out = scratch();
    const { run } = await engineOn('win32');
    const parts = [file('app\\x64\\run.txt', 'x'), file('app\\b'), file('p/..\\..\\out')];
    const { notices } = await run(tar(...parts), { into: out }, { unsafe: 'contain' });
    expect(Object.keys(treeOf(out))).toEqual(['app', 'app/b', 'app/x64', 'app/x64/run.txt']);
    expect(notices).toEqual(['note app\\x64\\run.txt', 'skipped p/..\\..\\out']);
  });

  test('a folder that is there, such as a drive’s root, is never made again', async () => {
    const drive = scratch();
    const { run } = await engineOn('win32');
    refuse('mkdirSync', (path) => path === drive && 'EPERM');
    await run(tar(file('p/a', 'x')), { inside: drive, name: 'p' });
    expect(treeOf(drive)).toEqual({ p: '/', 'p/a': 'x' });
  });

  test('a RAM disk, whose driver knows no real paths, can be written to', async () => {
    const disk = scratch();
    const { run } = await engineOn('win32');
    const { OutputFile } = await import('../../../../electron/engine/io/output-file.js');
    vi.spyOn(fs.realpathSync, 'native').mockImplementation(() => {
      throw refusal('EISDIR');
    });
    const archive = new OutputFile(join(disk, 'a.tar'));
    await archive.write(tar(file('a', 'x')));
    await archive.end();
    await run(join(disk, 'a.tar'), { into: join(disk, 'out') });
    expect(treeOf(join(disk, 'out'))).toEqual({ a: 'x' });
  });

  test('a folder that a scanner holds is moved later, and its record lasts till then', async () => {
    const place = scratch();
    const { run, describeUnfinished } = await engineOn('win32');
    const hadRecord: boolean[] = [];
    refuse('renameSync', () => {
      if (hadRecord.length === 2) return false;
      hadRecord.push(describeUnfinished(join(place, 'download')).canRollBack);
      return hadRecord.length === 1 ? 'EPERM' : 'EBUSY';
    });
    const { notices } = await run(tar(file('p/a', 'x')), { inside: place, name: 'download' });
    expect([treeOf(place), hadRecord, notices]).toEqual([{ p: '/', 'p/a': 'x' }, [true, true], []]);
  });

  test('a folder that cannot be moved stays where it is, and that is said', async () => {
    const place = scratch();
    const { run } = await engineOn('win32');
    refuse('renameSync', () => 'EXDEV');
    const result = await run(tar(file('p/a', 'x')), { inside: place, name: 'download' });
    expect(result).toMatchObject({ folder: join(place, 'download'), notices: ['renamed p'] });
    expect(treeOf(place)['download/p/a']).toBe('x');
  });

  test('a link’s type comes from the archive’s tree', async () => {
    const { run } = await engineOn('win32');
    const made = vi.spyOn(fs, 'symlinkSync');
    const parts = [
      symlink('Headers', 'Versions/Current/Headers'),
      symlink('h', 'Headers/a.h'),
      symlink('Versions/Current', 'A'),
      file('Versions/A/Headers/a.h'),
    ];
    await run(tar(...parts), { into: scratch() });
    expect(made.mock.calls.slice(-3).map((call) => call[2])).toEqual(['dir', 'file', 'dir']);
  });

  test('a path outside ASCII goes to Node as text, which it gives the prefix for long paths', async () => {
    const out = scratch();
    const { run } = await engineOn('win32');
    const opened = vi.spyOn(fs, 'openSync');
    await run(tar(file(utf8('Müller'))), { into: out });
    expect(opened.mock.calls.map(([path]) => path)).toContain(join(out, 'Müller'));
  });

  test('a sparse file that is allocated in full is mentioned', async () => {
    const { run } = await engineOn('win32');
    const size = 2 ** 25;
    const parts = [
      pax({ 'GNU.sparse.size': size, 'GNU.sparse.numblocks': 1, 'GNU.sparse.map': '0,1' }),
      entry({ name: 'image' }, 'x'),
    ];
    expect((await run(tar(...parts), { into: scratch() })).notices).toEqual([]);
    vi.spyOn(fs, 'ftruncateSync').mockImplementation(
      (fd) => void fs.writeSync(fd, Buffer.alloc(size - 1), 0, size - 1, 1),
    );
    expect((await run(tar(...parts), { into: scratch() })).notices).toEqual(['note']);
  });

  test('a time before 1970, which Node reads as one after 2038, is no edit', async () => {
    const out = scratch();
    const { run, rollBack } = await engineOn('win32');
    await run(tar(pax({ mtime: -1e8 }), file('old'), file('cut', 'x')).subarray(0, -1536), {
      into: out,
    });
    fs.utimesSync(join(out, 'old'), 0, 2 ** 32 - 1e8);
    expect(await rollBack(out)).toEqual({ removed: 1, kept: [] });
  });

  // Here a stream is an ordinary file with a colon in its name.
  test('every file gets the archive’s zone, and keeps its mode', async () => {
    const zone = '[ZoneTransfer]\r\nZoneId=3\r\n';
    const place = makeTree(scratch(), { 'a.tar:Zone.Identifier': zone });
    const parts = [folder('d'), file('d/run.exe', '', { mode: 0o555 }), ...MANY];
    fs.writeFileSync(join(place, 'a.tar'), tar(...parts));
    const { run } = await engineOn('win32');
    const out = join(place, 'out');
    await run(join(place, 'a.tar'), { into: out });
    expect(Object.values(treeOf(out)).filter((content) => content === zone)).toHaveLength(201);
    expect(modeOf(join(out, 'd/run.exe'))).toBe(0o555 & ~process.umask());
  });
});

describe('on macOS', () => {
  test('files and folders get the archive’s quarantine, whatever the archive says', async () => {
    const place = scratch();
    const archive = join(place, 'a.tar');
    const own = pax({ 'SCHILY.xattr.com.apple.quarantine': 'approved' });
    fs.writeFileSync(
      archive,
      tar(folder('A.app'), own, file('A.app/run'), symlink('link', 'A.app')),
    );
    const marks = new Map([[archive, '0083;Safari']]);
    vi.doMock(`${ENGINE}/io/xattrs.js`, () => ({
      ACCESS_ACL: 'acl',
      listXattrs: (path: string) => (marks.has(String(path)) ? ['com.apple.quarantine'] : []),
      getXattr: (path: string) => marks.get(String(path)),
      setXattr: (path: string, _name: string, value: string) => marks.set(path, value),
    }));
    const { run } = await engineOn('darwin');
    vi.doUnmock(`${ENGINE}/io/xattrs.js`);
    await run(archive, { into: join(place, 'out') }, { preserve: true });
    expect(Object.fromEntries(marks)).toEqual({
      [archive]: '0083;Safari',
      [join(place, 'out/A.app')]: '0083;Safari',
      [join(place, 'out/A.app/run')]: '0083;Safari',
    });
  });

  test('rollback knows the names that HFS+ has decomposed', async () => {
    const out = scratch();
    const { run, rollBack } = await engineOn('linux');
    await run(tar(file(utf8('é/ü'), 'x'), file('cut', 'x')).subarray(0, -1536), { into: out });
    const composed = (path: unknown) => String(path).normalize('NFC');
    for (const call of ['lstatSync', 'unlinkSync', 'rmdirSync'] as const) {
      const original = fs[call] as (...args: unknown[]) => never;
      vi.spyOn(fs, call).mockImplementation((path: unknown, ...rest: unknown[]) =>
        original(composed(path), ...rest),
      );
    }
    const { readdirSync } = fs;
    const listed = (path: unknown) =>
      readdirSync(composed(path)).map((name) => utf8(name.normalize('NFD')));
    vi.spyOn(fs, 'readdirSync').mockImplementation(listed as never);
    expect(await rollBack(out)).toEqual({ removed: 2, kept: [] });
  });
});
