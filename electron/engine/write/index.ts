export { writeArchive } from './archive-writer.js';
export { LinkWatch } from './link-watch.js';
export { Describer } from './walk/describe.js';
export { itemsUnder, itemUnder, type PackItem } from './walk/items.js';
export { Packer, type PackerOptions, type PackOptions } from './walk/packer.js';
export { UnreadableError } from './walk/troubles.js';
