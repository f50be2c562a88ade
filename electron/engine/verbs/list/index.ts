export { listArchive } from './list.js';
