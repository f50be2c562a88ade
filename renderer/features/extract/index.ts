export { extractHere } from './extract-here.js';
export { Extract } from './extract.js';
export { UnfinishedExtractions } from './unfinished-extractions.js';
