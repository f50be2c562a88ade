export { compressionForName } from './compress.js';
export { detect } from './table.js';
