import type { Finding } from '../../../shared/finding.js';
import { fromText } from '../base/byte-string.js';
import { type EntrySource, type Header, isMetadata } from '../model/header.js';
import type { Platform } from '../model/path.js';
import { PathTree } from '../model/path-tree.js';
import {
  BACKSLASH_PATHS,
  IRREGULAR_ARCHIVE,
  OLD_FORMAT,
  PORTABILITY_RULES,
  PortabilityCheck,
} from './portability.js';
import { type Check, type FindingKind, NO_FINDINGS } from './rule.js';
import { INCOMPLETE_ARCHIVE, SECURITY_RULES, SecurityCheck } from './security.js';
import { TARBOMB, TarbombCheck } from './tarbomb.js';

export interface CheckOptions {
  /** Security is judged by this platform's rules. Portability is always judged for all. */
  readonly platform?: Platform | undefined;
  /** The archive should have this one top-level folder. */
  readonly root?: string | undefined;
  /** Set this to false for new entries that go into another format. */
  readonly mayBeTar?: boolean | undefined;
}

/** Gives the three checks as one. They share `tree`, and a caller that has one can lend its own. */
export function allChecks(
  { platform, root, mayBeTar }: CheckOptions = {},
  tree = new PathTree(),
): Check {
  return combined([
    new SecurityCheck(platform, tree),
    new TarbombCheck(root === undefined ? undefined : fromText(root), tree),
    new PortabilityCheck(tree, mayBeTar),
  ]);
}

export function combined(checks: readonly Check[]): Check {
  return {
    inspect(header, index) {
      let findings = NO_FINDINGS;
      if (isMetadata(header)) return findings;
      for (const check of checks) {
        const found = check.inspect(header, index);
        if (found.length > 0) findings = [...findings, ...found];
      }
      return findings;
    },
    finish: (ending) => checks.flatMap((check) => check.finish(ending)),
  };
}

const KINDS: readonly FindingKind[] = [
  ...SECURITY_RULES,
  TARBOMB,
  ...PORTABILITY_RULES,
  OLD_FORMAT,
  BACKSLASH_PATHS,
  IRREGULAR_ARCHIVE,
  INCOMPLETE_ARCHIVE,
];

/** Gives a heading for the findings that share this one's code and severity. */
export function titleOf({ code, severity }: Pick<Finding, 'code' | 'severity'>): string {
  return KINDS.find((kind) => kind.code === code && kind.severity === severity)?.title ?? code;
}

export interface CheckListeners<H extends Header> {
  /** It is given each entry before it is checked, and may read its data. */
  readonly onEntry?: ((header: H) => Promise<void> | undefined) | undefined;
  readonly onFinding?: ((finding: Finding) => Promise<void> | undefined) | undefined;
}

/**
 * Puts every entry through a check. After a failure, those that came before it are still judged.
 */
export async function checkEntries<H extends Header>(
  entries: EntrySource<H>,
  check: Check,
  { onEntry, onFinding }: CheckListeners<H>,
): Promise<void> {
  try {
    for (let header, index = 0; (header = await entries.next()) !== undefined; index++) {
      const work = onEntry?.(header);
      if (work !== undefined) await work;
      for (const found of check.inspect(header, index)) await onFinding?.(found);
    }
  } finally {
    for (const found of check.finish(entries.ending)) await onFinding?.(found);
  }
}
