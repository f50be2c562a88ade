export { checkEntries, combined, titleOf } from './all-checks.js';
export { PortabilityCheck } from './portability.js';
export { type Check, refusal } from './rule.js';
export { INCOMPLETE_ARCHIVE, SecurityCheck } from './security.js';
export { FindingTally } from './tally.js';
export { TARBOMB, TarbombCheck } from './tarbomb.js';
