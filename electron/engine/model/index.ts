export { isXattrRecord, xattrsIn } from './attribute-records.js';
export { headerJson, type HeaderJson } from './header-json.js';
export {
  type EntrySource,
  hasContent,
  type Header,
  isDevice,
  isLink,
  isStored,
  makeHeader,
  NO_RECORDS,
  type PaxRecords,
  type StoredHeader,
  type StoredPart,
} from './header.js';
export { dataSize, withHoles } from './holes.js';
export { beforeNul, type Recoder, truncated, withoutTrailingSlashes } from './name.js';
export { ROOT } from './path-tree.js';
export {
  folderOf,
  joined,
  lastName,
  normalised,
  numbered,
  type Platform,
  PLATFORMS,
} from './path.js';
