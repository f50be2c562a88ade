import type { Finding } from '../../shared/finding.js';
import { fromText } from '../engine/base/index.js';
import {
  checkEntries,
  combined,
  PortabilityCheck,
  SecurityCheck,
  TarbombCheck,
} from '../engine/checks/index.js';
import { type Platform, PLATFORMS } from '../engine/model/index.js';
import { type Check, publicCheck, startCheck } from './custom-checks.js';
import { entrySourceOf } from './entry-source.js';
import { assertChoice } from './options.js';
import type { Entries } from './write.js';

/**
 * Checks whether extracting could touch anything outside the destination, by default on this
 * system.
 */
export function securityCheck({
  platform,
}: { readonly platform?: Platform | undefined } = {}): Check {
  assertChoice('platform', platform, PLATFORMS);
  return publicCheck('security', () => new SecurityCheck(platform));
}

/**
 * Checks whether there is more than one top-level name or, with `root`, anything outside that
 * folder.
 */
export function tarbombCheck({ root }: { readonly root?: string | undefined } = {}): Check {
  return publicCheck(
    'tarbomb',
    () => new TarbombCheck(root === undefined ? undefined : fromText(root)),
  );
}

/** Checks whether the entries unpack alike on Linux, macOS and Windows, and with old tools. */
export function portabilityCheck(): Check {
  return publicCheck('portability', () => new PortabilityCheck());
}

/** Gives every finding of `checks`, which are the three of the report unless others are given. */
export async function check(
  entries: Entries,
  checks: readonly Check[] = [securityCheck(), tarbombCheck(), portabilityCheck()],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  const source = entrySourceOf(entries);
  try {
    await checkEntries(source, combined(checks.map(startCheck)), {
      onFinding: (finding) => void findings.push(finding),
    });
  } finally {
    await source.close();
  }
  return findings;
}
