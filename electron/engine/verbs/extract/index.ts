export { type Destination, folderNameFor, freeName } from './destination.js';
export {
  extractArchive,
  extractEntries,
  type ExtractEntriesOptions,
  type Extraction,
} from './extract.js';
export { readRecord } from './record-reader.js';
export { recordPath } from './record.js';
export { rollBack } from './rollback.js';
