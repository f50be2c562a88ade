export { editArchive } from './edit.js';
export { EditedTree, type StoredTree } from './edited-tree.js';
export { type Listings, stage } from './stage.js';
