import type { WriteFormat } from '../../../../shared/entry-kind.js';
import type { Finding } from '../../../../shared/finding.js';
import { quoted } from '../../../../shared/visible-text.js';
import type { ByteSink } from '../../base/byte-stream.js';
import { toText } from '../../base/byte-string.js';
import { TarsierError } from '../../base/error.js';
import { allChecks, checkEntries, combined } from '../../checks/all-checks.js';
import { compressionForName } from '../../compression/compress.js';
import { isSameFile } from '../../io/file-identity.js';
import { filesUnder, openOutput, type SplitOptions } from '../../io/split-output.js';
import type { Header } from '../../model/header.js';
import {
  type CompressOptions,
  type Rehearsal,
  rehearsalOf,
  writeArchive,
} from '../../write/archive-writer.js';
import type { PackItem } from '../../write/walk/items.js';
import { Packer, type PackerOptions } from '../../write/walk/packer.js';
import { assertAllowedName, noteMisleadingName } from '../../write/new-name.js';

export interface SurveyOptions extends PackerOptions {
  /** Hears what the three checks would tell the archive's recipient. */
  readonly onFinding?: ((finding: Finding) => void) | undefined;
  readonly onHeader?: ((header: Header) => void) | undefined;
}

export interface CreateOptions extends SurveyOptions, CompressOptions, SplitOptions {
  readonly format?: WriteFormat | undefined;
  /** Allows a file that is already there to be replaced. */
  readonly force?: boolean | undefined;
}

export interface Packed {
  readonly entries: number;
  /** Sums the size of all content. */
  readonly bytes: number;
  readonly excluded: number;
}

/** Says what `createArchive` would pack and find, without opening any file. */
export async function surveyItems(
  items: readonly PackItem[],
  options: SurveyOptions & CompressOptions = {},
): Promise<Packed> {
  return packEach(items, options, await rehearsalOf(options));
}

/** Unless `compression` is given, it follows the name. */
export async function createArchive(
  archive: string,
  items: readonly PackItem[],
  options: CreateOptions = {},
): Promise<Packed> {
  const compression = options.compression ?? compressionForName(archive);
  const { force, split, onNotice } = options;
  const old = filesUnder(archive, split);
  const isOld = ({ source }: PackItem): boolean =>
    old.some((file) => isSameFile(toText(source), file));
  if (items.length > 0 && items.every(isOld)) {
    const message = `${quoted(archive)} cannot be packed into itself; name another archive.`;
    throw new TarsierError('invalid-argument', message);
  }
  assertAllowedName(archive);
  noteMisleadingName(archive, compression, options);
  const output = openOutput(archive, { replace: force, split, onNotice });
  return packInto(output, items, { ...options, compression, ownFiles: output.ownFiles });
}

export function packInto(
  output: ByteSink,
  items: readonly PackItem[],
  options: CreateOptions,
): Promise<Packed> {
  return writeArchive(output, options, (writer) => {
    assertCanHold(options);
    return packEach(items, { ...options, readAhead: true }, writer);
  });
}

function assertCanHold({ xattrs, sparse, compression, format = 'pax' }: CreateOptions): void {
  const container = compression === 'zip' ? compression : format;
  if (container === 'pax' || (xattrs !== true && sparse !== true)) return;
  const what = xattrs === true ? 'extended attributes' : 'holes';
  const message = `The ${container} format cannot hold ${what}; write a tar in the pax format.`;
  throw new TarsierError('invalid-argument', message);
}

async function packEach(
  items: readonly PackItem[],
  options: SurveyOptions & CompressOptions,
  writer: Rehearsal | undefined,
): Promise<Packed> {
  const { onFinding, onHeader } = options;
  const checks =
    onFinding === undefined
      ? combined([])
      : allChecks({ root: options.root, mayBeTar: options.compression !== 'zip' });
  const packer = await Packer.open(items, {
    ...options,
    onHardLinkCopied: writer?.hardLinkCopied?.bind(writer),
  });
  let [entries, bytes] = [0, 0];
  try {
    await checkEntries(packer, checks, {
      onEntry: (header) => {
        entries++;
        bytes += header.size;
        onHeader?.(header);
        return writer?.add(header, packer);
      },
      onFinding: (finding) => {
        onFinding?.(finding);
        return undefined;
      },
    });
  } finally {
    await packer.close();
  }
  return { entries, bytes, excluded: packer.excluded };
}
