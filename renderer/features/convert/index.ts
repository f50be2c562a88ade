export { Convert } from './convert.js';
