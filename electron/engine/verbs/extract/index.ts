export { type Destination, folderNameFor } from './destination.js';
export { freeFileName } from './free-names.js';
export {
  extractArchive,
  extractEntries,
  type ExtractEntriesOptions,
  type Extraction,
  type ExtractOptions,
} from './extract.js';
export { type LandingPlan, planLanding } from './landing.js';
export { outlookOf } from './outlook.js';
export { keepFiles, pendingRollbacks, rollBack } from './rollback.js';
export { describeUnfinished } from './unfinished.js';
