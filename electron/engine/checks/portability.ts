import type { EntryType } from '../../../shared/entry-kind.js';
import type { Finding } from '../../../shared/finding.js';
import { countOf } from '../../../shared/format.js';
import { type ByteString, isAscii, isValidUtf8, quotedName, toText } from '../base/byte-string.js';
import { BackslashPaths } from '../model/backslash-paths.js';
import { type Ending, type Header, isForTar, isStored } from '../model/header.js';
import { ODDITIES } from '../model/oddities.js';
import { lastName, NAME_BYTES, normalised } from '../model/path.js';
import { PathTree } from '../model/path-tree.js';
import { splitForUstar, storedPath, USTAR_NAME_BYTES } from '../model/ustar-names.js';
import { windowsObjection } from '../model/windows-names.js';
import { LookAlikes } from './look-alikes.js';
import {
  applyRules,
  type Check,
  finding,
  type FindingKind,
  type Rule,
  type Subject,
} from './rule.js';

interface Facts extends Subject {
  readonly header: Header;
  /** Holds the components that no earlier entry had, so that a folder's fault is reported once. */
  readonly newNames: readonly ByteString[];
  /** One of the new names cannot be told from this earlier path. */
  readonly twin: ByteString | undefined;
  /** Says whether tar's own limits concern the entry. */
  readonly isTar: boolean;
}

/** This length is MAX_PATH, less its terminator. */
const WINDOWS_PATH_LENGTH = 259;

const SPECIAL_TYPES: Partial<Record<EntryType, string>> = {
  'character-device': 'a device',
  'block-device': 'a device',
  fifo: 'a named pipe',
  other: 'of an unknown type',
};

export function isMacMetadata(name: string): boolean {
  return name.startsWith('._') || name === '.DS_Store' || name === '__MACOSX';
}

export const OLD_FORMAT: FindingKind = {
  code: 'old-format',
  severity: 'note',
  title: 'Headers from before the POSIX standard',
  advice: 'Nearly every tool reads them; for the strictest, make a portable copy.',
};

export const BACKSLASH_PATHS: FindingKind = {
  code: 'backslash-paths',
  severity: 'warning',
  title: 'Backslashes between folders',
  advice: 'Make a portable copy, which has real folders.',
};

export const IRREGULAR_ARCHIVE: FindingKind = {
  code: 'irregular-archive',
  severity: 'note',
  title: 'Departures from the standard',
  advice: 'Other tools may refuse the archive; a portable copy is regular.',
};

/** Says whether a folder's owner could not list it or go into it. */
export function isClosedFolder({ type, mode }: Header): boolean {
  return type === 'directory' && (mode & 0o500) !== 0o500;
}

export const PORTABILITY_RULES: readonly Rule<Facts>[] = [
  {
    code: 'entry-type',
    severity: 'warning',
    title: 'Devices, pipes and other special entries',
    advice: 'Leave it out, unless this is a system image.',
    test: ({ header }) => {
      const what = SPECIAL_TYPES[header.type];
      return what === undefined ? undefined : `It is ${what}, which many systems cannot extract.`;
    },
  },
  {
    code: 'non-ascii-name',
    severity: 'warning',
    title: 'Names that are not UTF-8',
    advice: 'Choose the encoding that the names were written in, and make a portable copy.',
    test: ({ newNames }) =>
      newNames.every(isValidUtf8)
        ? undefined
        : 'The name is not valid UTF-8, so it will be garbled or refused on other systems.',
  },
  {
    code: 'non-ascii-name',
    severity: 'note',
    title: 'Names with letters outside ASCII',
    advice: 'Current systems cope; use plain ASCII only if the archive must reach old ones.',
    test: ({ newNames }) =>
      !newNames.every(isAscii) && newNames.every(isValidUtf8)
        ? 'The name has characters outside ASCII, which old tools may garble.'
        : undefined,
  },
  {
    code: 'windows-name',
    severity: 'warning',
    title: 'Names that Windows refuses',
    advice: 'Rename it, or make a portable copy.',
    test: ({ newNames }) => {
      const objection = newNames.map(windowsObjection).find(Boolean);
      return objection === undefined ? undefined : `Windows does not allow ${objection}.`;
    },
  },
  {
    code: 'name-collision',
    severity: 'warning',
    title: 'Names that differ only in case or accent form',
    advice: 'Rename one of them, or make a portable copy.',
    test: ({ twin }) =>
      twin === undefined
        ? undefined
        : `macOS and Windows cannot tell it from ${quotedName(twin)}, so one would replace the other.`,
  },
  {
    code: 'long-name',
    severity: 'warning',
    title: 'Names too long for a disk',
    advice: 'Shorten it, or make a portable copy.',
    test: ({ newNames }) =>
      newNames.some((name) => name.length > NAME_BYTES)
        ? `The name is longer than the ${NAME_BYTES} bytes that most file systems allow.`
        : undefined,
  },
  {
    code: 'folder-mode',
    severity: 'warning',
    title: 'Folders that cannot be entered',
    advice: 'Tarsier lets you in when it extracts; for other tools, make a portable copy.',
    test: ({ header }) =>
      isClosedFolder(header)
        ? `The folder has the mode ${header.mode.toString(8).padStart(3, '0')}, so not even its owner could open it.`
        : undefined,
  },
  {
    code: 'long-path',
    severity: 'note',
    title: 'Long paths',
    advice: 'Shorten it if the archive must reach old tools or Windows.',
    test: ({ header, path, isTar }) => {
      if (path.length > WINDOWS_PATH_LENGTH && toText(path).length > WINDOWS_PATH_LENGTH) {
        return `The path is longer than the ${WINDOWS_PATH_LENGTH} characters that many Windows programs can open.`;
      }
      if (!isTar) return undefined;
      if (header.linkTarget.length > USTAR_NAME_BYTES) {
        return 'The link’s target is too long for plain ustar, so old tools would cut it short.';
      }
      return splitForUstar(storedPath(header)) === undefined
        ? 'The path is too long for plain ustar, so old tools would cut it short.'
        : undefined;
    },
  },
  {
    code: 'mac-metadata',
    severity: 'note',
    title: 'Files that only macOS uses',
    advice: 'Leave it out, or make a portable copy.',
    test: ({ newNames }) =>
      newNames.some(isMacMetadata)
        ? 'It is macOS metadata, which is litter on other systems.'
        : undefined,
  },
];

/** Checks whether the archive unpacks alike on Linux, macOS and Windows, and with old tools. */
export class PortabilityCheck implements Check {
  private readonly lookAlikes: LookAlikes;
  private readonly oldHeaders = { v7: 0, gnu: 0 };
  private readonly backslashes = new BackslashPaths();

  constructor(
    private readonly tree = new PathTree(),
    private readonly mayBeTar = true,
  ) {
    this.lookAlikes = new LookAlikes(tree);
  }

  inspect(header: Header, index: number): readonly Finding[] {
    const { tree, lookAlikes } = this;
    if (isStored(header) && (header.format === 'v7' || header.format === 'gnu'))
      this.oldHeaders[header.format]++;
    this.backslashes.add(header.path);

    const path = normalised(header.path);
    const leaf = tree.add(path);
    const newNodes: number[] = [];
    for (let at = leaf; !lookAlikes.hasMet(at); at = tree.parentOf(at)) newNodes.push(at);

    let twin: number | undefined;
    const newNames: ByteString[] = [];
    for (let node; (node = newNodes.pop()) !== undefined;) {
      const name = node === leaf ? lastName(path) : tree.nameOf(node);
      twin = lookAlikes.meet(node, name) ?? twin;
      newNames.push(name);
    }
    return applyRules('portability', PORTABILITY_RULES, {
      header,
      isTar: this.mayBeTar && isForTar(header),
      path: header.path,
      index,
      newNames,
      twin: twin === undefined ? undefined : tree.pathOf(twin),
    });
  }

  finish(ending?: Ending): readonly Finding[] {
    const findings = (ending?.oddities ?? []).map((oddity) =>
      finding('portability', IRREGULAR_ARCHIVE, ODDITIES[oddity]),
    );
    if (this.backslashes.isFound) {
      const message =
        'The names have backslashes between their folders, as some Windows programs write them, so other systems make no folders.';
      findings.push(finding('portability', BACKSLASH_PATHS, message));
    }
    const { v7, gnu } = this.oldHeaders;
    if (v7 + gnu === 0) return findings;
    const count = countOf(v7 + gnu, 'entry has', 'entries have');
    const formats = [v7 > 0 && 'V7', gnu > 0 && 'GNU'].filter(Boolean).join(' or ');
    const message = `${count} a ${formats} header, which a strictly POSIX tool may misread.`;
    return [...findings, finding('portability', OLD_FORMAT, message)];
  }
}
