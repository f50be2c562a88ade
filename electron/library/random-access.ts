export { open, type OpenArchive, type OpenOptions } from './open.js';
