export { diskPathIn, fs, toDiskPath, writeFully } from './disk.js';
export { FileContent } from './file-content.js';
export { OutputFile, temporaryFiles } from './output-file.js';
export { SYSTEM } from './platform.js';
export { shellWord } from './shell-word.js';
export { hasChanged } from './stamp.js';
export { withWildcardsExpanded } from './wildcards.js';
export { filesUnder } from './split-output.js';
export { whyNoSystemCalls } from './system-calls.js';
