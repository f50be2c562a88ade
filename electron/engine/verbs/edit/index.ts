export { editArchive } from './edit.js';
export { EditedTree } from './edited-tree.js';
export { findStaleEdits } from './replay.js';
export { type Listings, stage } from './stage.js';
