export { dataSize, withHoles } from './content.js';
export { headerJson, type HeaderJson } from './header-json.js';
export {
  type DataReader,
  type EntrySource,
  type Extent,
  hasContent,
  type Header,
  isDevice,
  isLink,
  isStored,
  makeHeader,
  NO_RECORDS,
  type PaxRecords,
  type StoredHeader,
} from './header.js';
export { beforeNul, type Recoder, recoderFor, truncated, withoutTrailingSlashes } from './name.js';
export { ROOT } from './path-tree.js';
export {
  folderOf,
  joined,
  lastName,
  NAME_BYTES,
  normalised,
  type Platform,
  PLATFORMS,
  THIS_PLATFORM,
} from './path.js';
export { LinkGraph, type Symlink } from './symlinks.js';
