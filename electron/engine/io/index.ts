export { diskPathIn, fs, writeFully } from './disk.js';
export { FileContent } from './file-content.js';
export { OutputFile, temporaryFiles } from './output-file.js';
export { shellWord } from './shell-word.js';
export { hasChanged } from './stamp.js';
