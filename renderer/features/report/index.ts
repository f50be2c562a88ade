export { ArchiveVerdicts } from './archive-verdicts.js';
export { Report } from './report.js';
