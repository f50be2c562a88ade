export type { LineMatch } from './line-matcher.js';
export { type FileMatches, type Onward, searchArchive } from './search.js';
