export { Comparison, type Side } from './compare.js';
export { lineDiffs } from './line-diff.js';
export { isFolder } from './snapshot.js';
