export { decode } from './decode.js';
export { createEncoder } from './encode.js';
