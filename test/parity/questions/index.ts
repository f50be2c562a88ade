import { EXTRACTING } from './extracting.js';
import { READING } from './reading.js';
import { WRITING } from './writing.js';

export { DAMAGED, SALVAGING } from './damage.js';

/** Every verb, for an archive that is whole. */
export const EVERY_VERB = { ...READING, ...EXTRACTING, ...WRITING };
