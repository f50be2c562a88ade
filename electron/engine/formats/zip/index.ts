export { eachExtra, EXTRA_HEADER_SIZE, type Extras, parseExtras } from './extras.js';
export {
  CENTRAL,
  DESCRIPTOR,
  DESCRIPTOR_64,
  DOS_ATTRIBUTES,
  EXTRAS,
  type Field,
  FLAGS,
  HOSTS,
  LOCAL,
  methodName,
  MOST_32,
  readField,
} from './layout.js';
export { fromDosTime } from './times.js';
