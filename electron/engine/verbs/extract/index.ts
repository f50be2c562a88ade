export { type Destination, folderNameFor, freeFileName } from './destination.js';
export {
  extractArchive,
  extractEntries,
  type ExtractEntriesOptions,
  type Extraction,
  type ExtractOptions,
} from './extract.js';
export { type LandingPlan, planLanding } from './landing.js';
export { keepFiles, pendingRollbacks, rollBack } from './rollback.js';
export { describeUnfinished } from './unfinished.js';
