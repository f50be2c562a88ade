export { compress, compressionForName } from './compress.js';
export type { LostRange, SeekPoint } from './decoded-source.js';
export {
  decompress,
  type Decompressed,
  decompressFrom,
  type DecompressOptions,
  type Input,
} from './decompress.js';
export type { OpenFile } from './file-source.js';
