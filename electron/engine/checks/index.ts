export { allChecks, combined, titleOf } from './all-checks.js';
export { PortabilityCheck } from './portability.js';
export { type Check, refusal } from './rule.js';
export { SecurityCheck } from './security.js';
export { TARBOMB, TarbombCheck } from './tarbomb.js';
