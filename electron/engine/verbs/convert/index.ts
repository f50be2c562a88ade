export { assertNotOriginal, convertArchive } from './convert.js';
export { makePortableCopy, planPortableCopy } from './portable.js';
