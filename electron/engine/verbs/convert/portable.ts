import path from 'node:path';
import { stripArchiveExtensions } from '../../../../shared/compression.js';
import type { ByteSink } from '../../base/byte-stream.js';
import { type ByteString, fromText } from '../../base/byte-string.js';
import { asPass } from '../../base/job.js';
import { TarWriter } from '../../formats/tar/writer.js';
import { NO_DATA } from '../../model/content.js';
import { type ReadOptions, withArchive } from '../../read/archive-reader.js';
import type { ArchiveInput } from '../../read/archive-source.js';
import { ArchiveFile } from '../../read/indexed/archive-file.js';
import { withRereadable } from '../../read/spool.js';
import { rewrite } from '../../write/rewrite.js';
import { type CopyOptions, writeCopy } from './convert.js';
import { PortablePlan } from './portable-plan.js';

export interface PortableOptions extends Omit<ReadOptions, 'salvage'> {
  /** The archive's file name, after which a missing top-level folder is named. */
  readonly name: string;
}

/** The share of the work that is reading the headers. */
const FIRST_PASS = 0.2;

/** Tells `onNotice` of every change that a portable copy would make, and writes nothing. */
export async function planPortableCopy(
  archive: ArchiveInput,
  options: PortableOptions,
): Promise<PortablePlan> {
  const reading = { ...options, onNotice: undefined, keepBytes: true };
  const plan = await withArchive(archive, reading, (reader) =>
    PortablePlan.make(reader, rootNameFor(options.name), options.encoding),
  );
  for (const change of plan.changes()) options.onNotice?.(change);
  return plan;
}

/** A copy whose report has no warning or error. `onNotice` hears every change before it is written. */
export function makePortableCopy(
  archive: ArchiveInput,
  output: string | ByteSink,
  options: PortableOptions & CopyOptions,
): Promise<void> {
  return writeCopy(archive, output, options, (sink) =>
    withRereadable(archive, options, async (input) => {
      const file = typeof input === 'string' ? ArchiveFile.at(input) : undefined;
      const plan = await planPortableCopy(input, asPass(options, 0, FIRST_PASS));
      const writer = new TarWriter(sink);
      const { rootEntry } = plan;
      if (rootEntry !== undefined) await writer.add(rootEntry, NO_DATA);
      const reading = { ...asPass(options, FIRST_PASS, 1), onNotice: undefined };
      await withArchive(input, reading, (reader) => rewrite(reader, writer, plan));
      // The plan holds only for the archive that it was made from.
      file?.assertUnchanged();
      await writer.finish();
    }),
  );
}

function rootNameFor(fileName: string): ByteString {
  // A leading dot would hide the folder, and `._` would make macOS metadata of it.
  return fromText(stripArchiveExtensions(path.basename(fileName)).replace(/^\.+/, '') || 'archive');
}
