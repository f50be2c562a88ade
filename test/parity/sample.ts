import fs from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { scratch } from '../support/scratch.js';
import { archiveOf, described, stored, zipOf } from './entries.js';
import type { Fixture } from './fixtures.js';
import type { Sample } from './trial.js';

function secondPartOf(archive: string, size: number) {
  const bytes = fs.readFileSync(archive);
  for (let part = 0; part * size < bytes.length; part++)
    fs.writeFileSync(`${archive}.00${part + 1}`, bytes.subarray(part * size, (part + 1) * size));
  return `${archive}.002`;
}

/** Writes a fixture's archive, which lasts until the end of the running test. */
export function sampleOf(fixture: Fixture): Sample {
  const { entries, encoding, portable, wrap = (tar) => tar } = fixture;
  const encode = encoding && ((name: string) => iconv.encode(name, encoding).toString('latin1'));
  const archive = join(
    scratch(),
    fixture.isZip ? 'sample.zip' : `sample${fixture.extension ?? ''}`,
  );
  fs.writeFileSync(
    archive,
    wrap((fixture.isZip ? zipOf : archiveOf)(entries, encode || undefined)),
  );
  return {
    archive: fixture.partBytes === undefined ? archive : secondPartOf(archive, fixture.partBytes),
    encoding,
    entries: entries.map((line) => stored(line)),
    tree: described(fixture.tree ?? entries),
    portable: portable && described(portable),
    picks: [fixture.pick],
    changes: [fixture.change],
  };
}
