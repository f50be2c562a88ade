export { compareSides } from './compare.js';
export { lineDiffs } from './line-diff.js';
export { asImageIfOne, asStacks, type Side, sideOf } from './side.js';
export { Comparison } from './comparison.js';
