export { encodeHeader } from './encode.js';
export { wrongSize } from './faults.js';
export {
  computeChecksum,
  formatOf,
  hasValidChecksum,
  isAllZeros,
  readFlag,
  readNumber,
  readText,
} from './fields.js';
export {
  BLOCK_SIZE,
  type BlockFormat,
  type Field,
  GNU,
  LAYOUTS,
  padded,
  SPARSE_EXTENSION,
  SPARSE_NUMBER_SIZE,
  SPECIAL_FLAGS,
  STAR,
  STAR_SPARSE,
  typeOfFlag,
  USTAR,
  V7,
} from './layout.js';
export { eachRecord, parseTime, parseWhole, type Time } from './pax.js';
