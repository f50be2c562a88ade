export { Edit } from './edit.js';
