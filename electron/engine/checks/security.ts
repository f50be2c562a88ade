import type { Finding } from '../../../shared/finding.js';
import { atByte } from '../../../shared/format.js';
import { byteString, type ByteString, NO_NAME, quotedName } from '../base/byte-string.js';
import { type Ambiguity, type Ending, type Header, isStored } from '../model/header.js';
import { laterVolumeMessage, zeroFillMessage } from '../model/incomplete.js';
import { LinkResolver } from '../model/link-resolver.js';
import {
  folderOf,
  hasParentComponent,
  hasRoot,
  placeOf,
  type Platform,
  THIS_PLATFORM,
  withSlashes,
} from '../model/path.js';
import { PathTree, ROOT } from '../model/path-tree.js';
import { plainlyLeadsOutside } from '../model/symlinks.js';
import { unfitForWindows, windowsObjection } from '../model/windows-names.js';
import {
  applyRules,
  type Check,
  finding,
  type FindingKind,
  type Rule,
  type Subject,
} from './rule.js';

/** Holds what is known about an entry from those before it. */
interface Facts extends Subject {
  readonly header: Header;
  readonly platform: Platform;
  /** The entry would land here, relative to the destination. */
  readonly place: ByteString;
  /** The entry lies beneath this symlink. */
  beneath: ByteString | undefined;
  /** It is a symlink, and earlier entries lie beneath it. */
  coversEntries: boolean;
  replaces: boolean;
  /** Names a file above it, or its own name if it is a file with earlier entries beneath it. */
  clash: ByteString | undefined;
  /** Holds the target of a link that is already known to lead outside. */
  escapingTarget: ByteString | undefined;
}

function escapeMessage(target: ByteString): string {
  return `The link points to ${quotedName(target)}, outside the folder you extract to.`;
}

const LINK_ESCAPES: Rule<Facts> = {
  code: 'link-escapes',
  severity: 'error',
  title: 'Links that point outside',
  advice:
    'Skip it, or keep such links as they are if this is a backup or a system image you trust.',
  test: ({ escapingTarget }) =>
    escapingTarget === undefined ? undefined : escapeMessage(escapingTarget),
};

const AMBIGUITIES: Partial<Record<Ambiguity, string>> = {
  'local-name':
    'Its local header has another name than the zip’s directory, so other tools would write it elsewhere.',
  'local-fields':
    'Its local header states another size, CRC or method than the zip’s directory, so other tools would see other content.',
  'pax-size':
    'Its pax record and its header state different sizes, so other tools would see other entries after it.',
  'size-without-body':
    'It states a size but cannot have content, so other tools would see other entries after it.',
  'gnu-prefix':
    'Its GNU header holds a folder in the place of its times, as old Go programs wrote: some tools put it in that folder, and others, like Tarsier, do not.',
};

const AMBIGUOUS_HEADER: Rule<Facts> = {
  code: 'ambiguous-header',
  severity: 'warning',
  title: 'Headers that other tools read differently',
  advice: 'This can hide files from a scanner: extract with Tarsier, or ask for a clean archive.',
  test: ({ header }) =>
    isStored(header) && header.ambiguity !== undefined ? AMBIGUITIES[header.ambiguity] : undefined,
};

const WINDOWS_NAME: Rule<Facts> = {
  code: 'invalid-name',
  severity: 'error',
  title: 'Names that no file can have',
  advice: 'Tarsier extracts it under the nearest name that is allowed, and lists that.',
  test: ({ place, platform }) => {
    if (platform === 'posix') return undefined;
    const objection = place
      .split('/')
      .map((name) => windowsObjection(byteString(name)) ?? unfitForWindows(byteString(name)))
      .find(Boolean);
    return objection === undefined ? undefined : `Windows does not allow ${objection}.`;
  },
};

const BROKEN_LINK: Rule<Facts> = {
  code: 'broken-link',
  severity: 'warning',
  title: 'Links that cannot be made',
  advice: 'It will be missing after extraction; ask for a complete archive if you need it.',
  test: ({ header }) =>
    header.type === 'symlink' && header.linkTarget === '' && !isUnreadLink(header)
      ? 'The link has no target.'
      : undefined,
};

function isUnreadLink(header: Facts['header']): boolean {
  return isStored(header) && header.ambiguity === 'unread-link';
}

const FILE_AS_FOLDER: Rule<Facts> = {
  code: 'file-as-folder',
  severity: 'warning',
  title: 'Names of both a file and a folder',
  advice: 'Only one can have the name: make a portable copy, which renames the file.',
  test: ({ clash }) =>
    clash === undefined
      ? undefined
      : `${quotedName(clash)} is both a file and a folder with entries in it.`,
};

export const INCOMPLETE_ARCHIVE: FindingKind = {
  code: 'incomplete-archive',
  severity: 'warning',
  title: 'Signs that the archive is not all there',
  advice: 'Download it again, or put all of its volumes in one folder.',
};

export const SECURITY_RULES: readonly Rule<Facts>[] = [
  {
    code: 'absolute-path',
    severity: 'error',
    title: 'Absolute paths',
    advice: 'Skip it, or have it placed inside the destination if this is a backup you trust.',
    test: ({ path, platform }) =>
      hasRoot(path, platform)
        ? 'The name is absolute, so it could overwrite a file anywhere on the computer.'
        : undefined,
  },
  {
    code: 'parent-path',
    severity: 'error',
    title: 'Paths that climb out with “..”',
    advice: 'Skip it, and be wary of the rest of the archive.',
    test: ({ place, platform }) =>
      hasParentComponent(withSlashes(place, platform))
        ? 'The name contains “..”, so it could land outside the folder you extract to.'
        : undefined,
  },
  {
    code: 'invalid-name',
    severity: 'error',
    title: 'Names that no file can have',
    advice: 'Skip it, or make a portable copy of the archive, which renames it.',
    test: ({ header, place }) => {
      if (place === '' && header.type !== 'directory')
        return 'The entry has no name, so it cannot be extracted.';
      return header.pax.get('path')?.includes('\0')
        ? 'The name contains a NUL byte, which hides the rest of it.'
        : undefined;
    },
  },
  WINDOWS_NAME,
  LINK_ESCAPES,
  {
    code: 'through-link',
    severity: 'error',
    title: 'Entries beneath a link',
    advice: 'Skip it, and be wary of the rest of the archive.',
    test: ({ beneath, coversEntries }) => {
      if (beneath !== undefined)
        return `It lies beneath the link ${quotedName(beneath)}, so it would be written wherever that points.`;
      return coversEntries
        ? 'Earlier entries lie beneath this link, so they could end up wherever it points.'
        : undefined;
    },
  },
  {
    code: 'duplicate-path',
    severity: 'warning',
    title: 'Entries that replace earlier ones',
    advice: 'The last one wins: look at each version before you rely on it.',
    test: ({ replaces }) =>
      replaces ? 'It replaces an earlier entry of the same name.' : undefined,
  },
  {
    code: 'special-mode',
    severity: 'warning',
    title: 'Setuid and setgid files',
    advice: 'Tarsier drops these permissions; do not extract it as root with another tool.',
    test: ({ header: { type, mode } }) =>
      type === 'file' && (mode & 0o6000) !== 0
        ? `It is ${mode & 0o4000 ? 'setuid' : 'setgid'}, so it would run with its owner’s rights instead of yours.`
        : undefined,
  },
  AMBIGUOUS_HEADER,
  BROKEN_LINK,
  FILE_AS_FOLDER,
  {
    code: 'overlapping-data',
    severity: 'error',
    title: 'Entries that share their data',
    advice: 'Skip it, and be wary of the rest of the archive.',
    test: ({ header }) =>
      isStored(header) && header.ambiguity === 'overlap'
        ? 'Its data overlaps other parts of the archive, which is how a small zip can fill a disk.'
        : undefined,
  },
  {
    code: 'unread-link',
    severity: 'warning',
    title: 'Links whose targets could not be read',
    advice: 'Tarsier judges each link when it extracts; with the password, a check does too.',
    test: ({ header }) =>
      isUnreadLink(header)
        ? 'The link’s target is encrypted or cannot be decoded, so it may point anywhere.'
        : undefined,
  },
];

/** Extraction renames or skips what these rules find, and tells of that in its own words. */
const MET_IN_EXTRACTION = [WINDOWS_NAME, BROKEN_LINK, FILE_AS_FOLDER];

export const EXTRACTION_RULES = SECURITY_RULES.filter((rule) => !MET_IN_EXTRACTION.includes(rule));

/** Holds a link that can be judged only when all the others are known. */
interface OpenQuestion extends Subject {
  readonly folder: number;
  readonly target: ByteString;
}

/** Checks whether extracting could touch anything outside the destination, or hide something. */
export class SecurityCheck implements Check {
  private readonly links: LinkResolver;
  private readonly questions: OpenQuestion[] = [];
  /** Holds the hard links whose target had not come yet. */
  private readonly unsettled: OpenQuestion[] = [];

  constructor(
    private readonly platform: Platform = THIS_PLATFORM,
    tree = new PathTree(),
    private readonly rules = SECURITY_RULES,
  ) {
    this.links = new LinkResolver(tree, platform);
  }

  inspect(header: Header, index: number): readonly Finding[] {
    const { platform } = this;
    const facts: Facts = {
      header,
      path: header.path,
      index,
      platform,
      place: placeOf(header.path, platform),
      beneath: undefined,
      coversEntries: false,
      replaces: false,
      clash: undefined,
      escapingTarget: undefined,
    };
    if (facts.place !== '' && !hasParentComponent(facts.place)) this.track(facts);
    return applyRules('security', this.rules, facts);
  }

  finish(ending?: Ending): readonly Finding[] {
    const findings = this.questions
      .filter(({ folder, target }) => this.links.leadsOutside(folder, target))
      .map((link) => escapingLinkFinding(link, link.target));
    for (const link of this.unsettled) {
      const { index, target } = link;
      if (this.links.originOf(index) !== undefined || this.links.leadsOutside(ROOT, target))
        continue;
      const message = `It is a second name for ${quotedName(target)}, which is no file in the archive.`;
      findings.push(finding('security', BROKEN_LINK, message, link));
    }
    const continued = ending?.continuedFile;
    for (const sign of [
      continued && laterVolumeMessage(continued),
      ending && zeroFillMessage(ending),
      ending?.doubt,
    ]) {
      if (sign) findings.push(finding('security', INCOMPLETE_ARCHIVE, sign));
    }
    if (ending?.hiddenEntryOffset !== undefined) {
      const message = `More entries follow the end marker, ${atByte(ending.hiddenEntryOffset)}; some tools read them and others do not.`;
      findings.push(finding('security', AMBIGUOUS_HEADER, message));
    }
    for (const message of ending?.omissions ?? [])
      findings.push(finding('security', AMBIGUOUS_HEADER, message));
    return findings;
  }

  private track(facts: Facts): void {
    const { links, platform } = this;
    const { tree } = links;
    const { header, index } = facts;
    const node = tree.add(facts.place);
    for (let above = tree.parentOf(node); above !== ROOT; above = tree.parentOf(above)) {
      const type = links.typeAt(above);
      if (type === 'symlink') facts.beneath = tree.pathOf(above);
      else if (type === 'file' && !links.hasEntriesBeneath(above)) facts.clash = tree.pathOf(above);
    }
    if (header.type === 'file' && links.hasEntriesBeneath(node)) facts.clash = facts.place;

    const isHardLink = header.type === 'hardlink';
    const isAbsolute = isHardLink && hasRoot(header.linkTarget, platform);
    const named = isHardLink && !isAbsolute ? links.nodeNamed(header.linkTarget) : undefined;
    if (named === node) return;
    // A hard link to a symlink is a symlink too.
    const symlink = header.type === 'symlink' ? header.linkTarget : links.symlinkAt(named ?? ROOT);
    if (symlink !== undefined) this.ask(facts, tree.parentOf(node), symlink);
    else if (isHardLink && !this.isFileOrLink(named ?? ROOT)) {
      this.ask(facts, ROOT, header.linkTarget);
      this.unsettled.push({ path: facts.path, index, folder: ROOT, target: header.linkTarget });
    }

    facts.replaces = this.isFileOrLink(node);
    if (symlink !== undefined && facts.beneath === undefined) {
      facts.coversEntries = links.hasEntriesBeneath(node) && links.symlinkAt(node) === undefined;
    }
    // A link that is refused for where it lies, or for its root, leads no other link anywhere.
    const isRefused = isAbsolute || (symlink !== undefined && facts.beneath !== undefined);
    links.add(node, index, isRefused ? { ...header, type: 'other' } : header);
  }

  private isFileOrLink(node: number): boolean {
    return (this.links.typeAt(node) ?? 'directory') !== 'directory';
  }

  /** Judges a link now if that can be done, and otherwise once all the others are known. */
  private ask(facts: Facts, folder: number, target: ByteString): void {
    const from = folder === ROOT ? NO_NAME : folderOf(facts.place);
    if (plainlyLeadsOutside(from, target, this.platform)) facts.escapingTarget = target;
    else this.questions.push({ path: facts.path, index: facts.index, folder, target });
  }
}

export function escapingLinkFinding(link: Subject, target: ByteString): Finding {
  return finding('security', LINK_ESCAPES, escapeMessage(target), link);
}
