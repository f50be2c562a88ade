export { compareSides } from './compare.js';
export { lineDiffs } from './line-diff.js';
export { asStacks, type Side, sideOf } from './side.js';
export { Comparison } from './comparison.js';
