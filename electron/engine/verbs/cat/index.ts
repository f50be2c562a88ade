export { catFile } from './cat.js';
