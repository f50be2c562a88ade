export { compressionForName } from './compress.js';
export { decompress } from './decompress.js';
export { detect } from './table.js';
