export { headerBytes, type HeaderField, headerFields, paxValue } from './raw-headers.js';
