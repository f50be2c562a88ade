import fs from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { scratch } from '../support/scratch.js';
import { archiveOf, described, stored, zipOf } from './entries.js';
import type { Fixture } from './fixtures.js';
import type { Sample } from './trial.js';

/** Writes a fixture's archive, which lasts until the end of the running test. */
export function sampleOf(fixture: Fixture): Sample {
  const { entries, encoding, portable, wrap = (tar) => tar } = fixture;
  const encode = encoding && ((name: string) => iconv.encode(name, encoding).toString('latin1'));
  const archive = join(scratch(), fixture.isZip ? 'sample.zip' : 'sample');
  fs.writeFileSync(
    archive,
    wrap((fixture.isZip ? zipOf : archiveOf)(entries, encode || undefined)),
  );
  return {
    archive,
    encoding,
    entries: entries.map((line) => stored(line)),
    tree: described(fixture.tree ?? entries),
    portable: portable && described(portable),
    picks: [fixture.pick],
    changes: [fixture.change],
  };
}
