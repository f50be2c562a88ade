export { Extract } from './extract.js';
export { UnfinishedExtractions } from './unfinished-extractions.js';
