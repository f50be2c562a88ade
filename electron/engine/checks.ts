export { check, portabilityCheck, securityCheck, tarbombCheck } from './library/run-checks.js';
