import path from 'node:path';
import type { ArchiveSource } from '../../../../shared/archive-source.js';
import { archiveStem } from '../../../../shared/archive-name.js';
import type { Notice } from '../../../../shared/notice.js';
import type { ByteSink } from '../../base/byte-stream.js';
import { type ByteString, fromText } from '../../base/byte-string.js';
import { NO_DATA } from '../../base/data-reader.js';
import { asPass, type JobOptions, Pace } from '../../base/job.js';
import { withArchive } from '../../read/archive-reader.js';
import { forRewriting } from '../../read/reading-notices.js';
import { withStored } from '../../read/spool.js';
import { writeArchive } from '../../write/archive-writer.js';
import { rewrite } from '../../write/rewrite.js';
import { type CopyOptions, openCopy } from './convert.js';
import { PortablePlan } from './portable-plan.js';

/** Reading the headers is this share of the work. */
const FIRST_PASS = 0.2;

/** Tells `onNotice` of every change that a portable copy would make, and writes nothing. */
export async function planPortableCopy(
  source: ArchiveSource,
  options: JobOptions,
): Promise<PortablePlan> {
  const onNotice = (notice: Notice): void => options.onNotice?.(forRewriting(notice));
  const reading = { ...options, onNotice, keepBytes: true };
  const pace = new Pace(options);
  const plan = await withArchive({ ...source, salvage: false }, reading, (reader) =>
    PortablePlan.make(reader, rootNameFor(source.name), source.encoding, pace),
  );
  for (const change of plan.changes()) {
    if (pace.due()) await pace.pause();
    options.onNotice?.(change);
  }
  return plan;
}

/** Writes a copy whose report has no warning or error. `onNotice` hears every change beforehand. */
export async function makePortableCopy(
  source: ArchiveSource,
  output: string | ByteSink,
  options: CopyOptions = {},
): Promise<void> {
  // A missing top-level folder is named after the archive, or for a stream after the copy.
  const name = source.name || (typeof output === 'string' ? output : '');
  const [sink, { compression, level }] = openCopy(source, output, options);
  const { signal, onNotice } = options;
  return writeArchive(sink, { compression, level, signal, onNotice }, (writer) =>
    withStored({ ...source, name, salvage: false }, options, async (stored) => {
      const plan = await planPortableCopy(stored, asPass(options, 0, FIRST_PASS));
      if (plan.rootEntry !== undefined) await writer.add(plan.rootEntry, NO_DATA);
      const reading = { ...asPass(options, FIRST_PASS, 1), onNotice: undefined };
      await withArchive(stored, reading, (reader) => rewrite(reader, writer, plan));
    }),
  );
}

function rootNameFor(fileName: string): ByteString {
  // A leading dot would hide the folder, and `._` would make macOS metadata of it.
  return fromText(archiveStem(path.basename(fileName)).replace(/^\.+/, '') || 'archive');
}
