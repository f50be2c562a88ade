export type { ArchiveWriter } from './format.js';
export { recognisedFormat } from './table.js';
