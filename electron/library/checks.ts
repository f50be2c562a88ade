export { check, portabilityCheck, securityCheck, tarbombCheck } from './run-checks.js';
