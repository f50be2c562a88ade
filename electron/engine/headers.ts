export { headerBytes, type HeaderField, headerFields, paxValue } from './library/raw-headers.js';
