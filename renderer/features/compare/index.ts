export { Compare } from './compare.js';
