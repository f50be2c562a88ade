export {
  type Attributes,
  directoryEntry,
  entryFromDisk,
  fileEntry,
  hardlinkEntry,
  symlinkEntry,
  withChanges,
} from './library/new-entries.js';
