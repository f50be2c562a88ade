export { assertNotOriginal, convertArchive, planConversionToZip } from './convert.js';
export { makePortableCopy, planPortableCopy } from './portable.js';
