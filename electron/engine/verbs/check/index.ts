export { checkArchive, type Report } from './check.js';
