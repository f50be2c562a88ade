export { isHeaderBlock } from './unrecognised.js';
