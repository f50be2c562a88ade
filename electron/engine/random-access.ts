export { open, type OpenArchive, type OpenOptions } from './library/open.js';
