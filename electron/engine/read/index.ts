export { ArchiveReader, withArchive } from './archive-reader.js';
export {
  type ArchiveInput,
  filesOf,
  partsOf,
  recoderOf,
  sizeOf,
  sourceOf,
  type SourceOptions,
  storedSourceOf,
  withName,
} from './archive-source.js';
export { imageNamesIn } from './recognise-image.js';
export { excerptOf } from './excerpt.js';
export { looksLikeArchive, startsAnArchive } from './format-table.js';
export { ArchiveIndex } from './indexed/archive-index.js';
export { IndexCache } from './indexed/cache.js';
export { FindingList } from './indexed/finding-list.js';
export { Findings } from './indexed/findings.js';
export { IndexedArchive } from './indexed/indexed-archive.js';
export { fileEntryAt, fileEntryNamed, linkEnd, nodeAt, targetOf } from './indexed/lookup.js';
export { castsDoubt, DOUBT } from './reading-notices.js';
export { selectNodes, summarizeNodes } from './selected-nodes.js';
export { fateOf, stackFactsOf } from './stack/facts.js';
