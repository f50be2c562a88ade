export { decode } from './decode.js';
export { createEncoder } from './encode.js';
export { verify } from './verify.js';
