export { copyFileOut } from './cat.js';
