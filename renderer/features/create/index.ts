export { Create } from './create.js';
export { addToNewArchive } from './draft.js';
