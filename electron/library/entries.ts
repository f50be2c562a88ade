export {
  type Attributes,
  directoryEntry,
  entryFromDisk,
  fileEntry,
  hardlinkEntry,
  symlinkEntry,
  withChanges,
} from './new-entries.js';
