import type { Finding } from '../../shared/finding.js';
import type { Notice } from '../../shared/notice.js';
import { fromText } from '../engine/base/index.js';
import { combined, refusal } from '../engine/checks/index.js';
import { createArchive } from '../engine/verbs/create/index.js';
import { itemsUnder, Packer } from '../engine/write/index.js';
import { PassingContent } from './content.js';
import { type Check, startCheck } from './custom-checks.js';
import { type Entry, HeaderEntry } from './entry.js';
import { assertList, type CommonOptions, documented, gatherNotices } from './options.js';
import { assertWriteOptions, type WriteOptions } from './write.js';

interface GatherOptions extends CommonOptions {
  /** Wraps everything in one folder of this name. */
  readonly root?: string | undefined;
  /**
   * What these globs match is left out. Each is tried at every depth, and one that ends in a slash
   * matches only folders.
   */
  readonly exclude?: readonly string[] | undefined;
  /** Leaves out `.git`, and what `.gitignore` files list. */
  readonly gitignore?: boolean | undefined;
  /** Keeps modes, owners, hard links, FIFOs, devices and fractions of a second. */
  readonly preserve?: boolean | undefined;
  /** Gives every entry the time `SOURCE_DATE_EPOCH`, or else 0. */
  readonly reproducible?: boolean | undefined;
  /** Stores extended attributes, ACLs and capabilities. */
  readonly xattrs?: boolean | undefined;
  /** Stores holes as holes. */
  readonly sparse?: boolean | undefined;
  /** Leaves out what cannot be read, with a notice for each. */
  readonly keepGoing?: boolean | undefined;
  /** Stores what symlinks point to. */
  readonly followLinks?: boolean | undefined;
  /** Packs the paths in the order given. Each folder's contents are still sorted. */
  readonly keepOrder?: boolean | undefined;
}

const GATHER_OPTIONS = [
  'root',
  'exclude',
  'gitignore',
  'preserve',
  'reproducible',
  'xattrs',
  'sparse',
  'keepGoing',
  'followLinks',
  'keepOrder',
] as const;

export interface PackOptions extends GatherOptions {
  /** An error from one of these is thrown; lesser findings go to `onNotice`. */
  readonly checks?: readonly Check[] | undefined;
}

/**
 * Gives the entries for `paths`, relative to `base`. A folder is listed, and a file opened, in its
 * turn.
 */
export async function* pack(
  base: string,
  paths: readonly string[],
  options: PackOptions = {},
): AsyncGenerator<Entry, undefined> {
  assertList('paths', paths);
  assertList('exclude', options.exclude);
  const check = combined((options.checks ?? []).map(startCheck));
  const heed = (findings: readonly Finding[]): void => {
    for (const finding of findings) {
      if (finding.severity === 'error') throw refusal('pack', finding);
      options.onNotice?.({ kind: 'note', path: finding.path, message: finding.message });
    }
  };

  const packer = await Packer.open(
    itemsUnder(base, paths.map(fromText)),
    documented(options, GATHER_OPTIONS),
  );
  const data = { read: () => packer.read() };
  try {
    for (let header, index = 0; (header = await packer.next()) !== undefined; index++) {
      heed(check.inspect(header, index));
      const content = new PassingContent(header.path, data);
      try {
        yield new HeaderEntry({ header, content });
      } finally {
        await content.expire();
      }
    }
    heed(check.finish());
  } finally {
    await packer.close();
  }
}

export interface CreateOptions extends GatherOptions, Omit<WriteOptions, 'onNotice'> {
  /** `paths` are relative to this folder, which is the current one by default. */
  readonly base?: string | undefined;
  /** Allows a file that is already there to be replaced. */
  readonly force?: boolean | undefined;
  /** Writes `archive.001`, `archive.002` and so on, each of this many bytes but the last. */
  readonly split?: number | undefined;
}

export interface Created {
  readonly entries: number;
  /** Sums the size of all content. */
  readonly bytes: number;
  /** Holds what the three checks would tell the archive's recipient. */
  readonly findings: readonly Finding[];
  readonly notices: readonly Notice[];
}

/** Packs `paths` into a file, which appears whole or not at all. Compression follows its name. */
export async function create(
  archive: string,
  paths: readonly string[],
  options: CreateOptions = {},
): Promise<Created> {
  assertWriteOptions(options);
  assertList('paths', paths);
  assertList('exclude', options.exclude);
  const { notices, onNotice } = gatherNotices(options);
  const findings: Finding[] = [];
  const { entries, bytes } = await createArchive(
    archive,
    itemsUnder(options.base ?? '.', paths.map(fromText)),
    {
      ...documented(options, [
        ...GATHER_OPTIONS,
        'format',
        'compression',
        'level',
        'force',
        'split',
      ]),
      onNotice,
      onFinding: (finding) => findings.push(finding),
    },
  );
  return { entries, bytes, findings, notices };
}
