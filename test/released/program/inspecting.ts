import { writeFileSync } from 'node:fs';
import { type Check, type EntryInfo, type Finding, read, type StoredEntry } from 'tarsier';
import { check, portabilityCheck, securityCheck, tarbombCheck } from 'tarsier/checks';
import { fileEntry, symlinkEntry } from 'tarsier/entries';
import { headerBytes, type HeaderField, headerFields, paxValue } from 'tarsier/headers';
import { open, type OpenArchive, type OpenOptions } from 'tarsier/random-access';
import { bytesOf, sampleEntries } from './in-memory.js';
import { failureOf, findingOf, noticeOf, onProgress, sha256 } from './shapes.js';

function counting(): Check {
  const seen: EntryInfo[] = [];
  return {
    name: 'count',
    inspect(entry) {
      seen.push(entry);
      return [];
    },
    finish: () => [
      { code: `saw-${seen.length}`, severity: 'note', message: 'Seen.', path: '', advice: 'None.' },
    ],
  };
}

async function checking(): Promise<object> {
  const odd = [fileEntry('a/aux.c', ''), symlinkEntry('a/out', '/etc'), fileEntry('b', '')];
  const run = async (checks?: Check[]): Promise<string[]> => {
    const findings: Finding[] = await check(read(await bytesOf(odd)), checks);
    return findings.map(findingOf);
  };
  return {
    posix: await run([securityCheck({ platform: 'posix' }), tarbombCheck(), portabilityCheck()]),
    windows: await run([securityCheck({ platform: 'windows' }), tarbombCheck({ root: 'b' })]),
    byDefault: (await check([fileEntry('../a', ''), fileEntry('b', '')])).map(findingOf),
    custom: await run([counting()]),
    names: [securityCheck(), tarbombCheck(), portabilityCheck()].map(({ name }) => name),
  };
}

export async function inspecting(): Promise<object> {
  writeFileSync('app.tar.gz', await bytesOf(sampleEntries(), { compression: 'gzip' }));
  const options: OpenOptions = {
    encoding: 'Latin-1',
    signal: new AbortController().signal,
    onProgress,
    onNotice: noticeOf,
  };
  const archive: OpenArchive = await open('app.tar.gz', options);
  const paths: IterableIterator<string> = archive.paths();
  const config: StoredEntry | undefined = await archive.entry('./app/config');
  if (config === undefined) throw new Error('The entry is missing.');
  const ranges: Buffer[] = [
    await archive.read('app/current'),
    await archive.read('app/same', 5, 9),
  ];
  const fields: HeaderField[] = headerFields(headerBytes(fileEntry('a', 'one')));
  const comment: Buffer | undefined = paxValue(config, 'comment');

  const results = {
    checked: await checking(),
    opened: {
      paths: [...paths].map((path) => path.slice(0, 20)),
      text: await config.text(),
      ranges: ranges.map(String),
      link: (await archive.entry('app/current'))?.type,
      hasAbsent: (await archive.entry('absent')) !== undefined,
      failure: await failureOf(() => archive.read('absent')),
    },
    headers: {
      stored: sha256(headerBytes(config)),
      fields: fields.map(({ name, offset, bytes }) => `${name} ${offset} ${bytes.length}`),
      pax: [String(comment), paxValue(config, 'absent') === undefined],
    },
  };
  await archive.close();
  return results;
}
