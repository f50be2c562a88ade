export type { ArchiveWriter } from './format.js';
