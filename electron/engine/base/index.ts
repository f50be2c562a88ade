export { appLimit, memoryText } from './app-limit.js';
export { type ByteSink, iterableSource } from './byte-stream.js';
export {
  type ByteString,
  byteString,
  fromBytes,
  fromText,
  isAscii,
  isValidUtf8,
  NO_NAME,
  quotedName,
  toBytes,
  toText,
} from './byte-string.js';
export { Column } from './column.js';
export {
  type DataReader,
  type Extent,
  gather,
  paced,
  sha256Of,
  startSha256,
} from './data-reader.js';
export { causeOf, diskError, isDamageError, systemCode, TarsierError, toFailure } from './error.js';
export { globPattern } from './glob.js';
export { cancellation, type JobOptions, Pace } from './job.js';
export { StringPool } from './string-pool.js';
export { guessCodePage } from './text/code-page.js';
export { detectEncoding, SAMPLE_BYTES } from './text/detect.js';
export { decodeAll, encodingNamed, type TextEncoding } from './text/encoding.js';
export { withoutByteOrderMark, withUnixLineEnds } from './text/lines.js';
