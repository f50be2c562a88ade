export { createArchive, packInto, surveyItems } from './create.js';
