export { Create } from './create.js';
export { addToNewArchive, useDraft } from './draft.js';
