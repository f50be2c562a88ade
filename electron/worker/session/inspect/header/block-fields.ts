import { TYPE_NAMES } from '../../../../../shared/entry-kind.js';
import { formatCount } from '../../../../../shared/format.js';
import type { HeaderField } from '../../../../../shared/header-view.js';
import { byteString, toText } from '../../../../engine/base/index.js';
import {
  computeChecksum,
  type Field,
  formatOf,
  isAllZeros,
  LAYOUTS,
  readFlag,
  readNumber,
  readText,
  SPARSE_NUMBER_SIZE,
  SPECIAL_FLAGS,
  STAR,
  STAR_SPARSE,
  typeOfFlag,
  V7,
} from '../../../../engine/formats/tar/index.js';
import type { Recoder } from '../../../../engine/model/index.js';
import { bytesText, extentText, modeText, timeText } from '../wording.js';
import {
  FIELD_EXPLANATIONS,
  type FieldName,
  FORMAT_NAMES,
  TYPEFLAG_MEANINGS,
} from './explanations.js';

type Layout = Readonly<Record<string, Field>>;
type Meaning = Pick<HeaderField, 'value' | 'reading' | 'checksum'>;

/** Gives the layout that the reader uses for a header block. */
export function layoutOf(block: Buffer): Layout {
  const format = formatOf(block);
  if (format !== 'star' || readFlag(block, V7.typeflag) !== SPECIAL_FLAGS.sparseFile) {
    return LAYOUTS[format];
  }
  const prefix = { ...STAR.prefix, length: STAR_SPARSE.isextended.offset - STAR.prefix.offset };
  return { ...STAR, prefix, ...STAR_SPARSE };
}

/** Gives the fields of one block, in order. What the layout does not name is left out. */
export function blockFields(block: Buffer, layout: Layout, recode?: Recoder): HeaderField[] {
  return (Object.entries(layout) as [FieldName, Field][])
    .sort(([, a], [, b]) => a.offset - b.offset)
    .flatMap(([name, field]) => {
      if (field.kind === 'sparse-map') return sparseSlots(block, field);
      const { offset, length } = field;
      const meaning = meaningOf(block, name, field, recode);
      return { name, offset, length, explanation: FIELD_EXPLANATIONS[name], ...meaning };
    });
}

function meaningOf(block: Buffer, name: FieldName, field: Field, recode?: Recoder): Meaning {
  if (name === 'typeflag') return typeflagMeaning(readFlag(block, field));
  if (isAllZeros(block.subarray(field.offset, field.offset + field.length))) return { value: '' };
  if (field.kind === 'flag') return { value: 'yes' };
  if (field.kind !== 'text') return numberMeaning(block, name, field);
  const text = readText(block, field);
  const decoded = toText(recode?.(text) ?? text);
  // Only a space tells GNU's magic from ustar's.
  const value = decoded === decoded.trim() ? decoded : `“${decoded}”`;
  if (name === 'magic') return { value, reading: `This is ${FORMAT_NAMES[formatOf(block)]}.` };
  return { value };
}

function typeflagMeaning(flag: string): Meaning {
  const meaning = TYPEFLAG_MEANINGS[flag] ?? TYPE_NAMES[typeOfFlag(flag)].toLowerCase();
  return { value: `${toText(byteString(flag))} · ${meaning}` };
}

function numberMeaning(block: Buffer, name: FieldName, field: Field): Meaning {
  const number = readNumber(block, field);
  if (Number.isNaN(number)) {
    return { value: toText(readText(block, field)), reading: 'This is not an octal number.' };
  }
  const decimal = formatCount(number);
  const isBinary = (block[field.offset] ?? 0) >= 0x80;
  const digits = readText(block, field).trim() || number.toString(8);
  const reading = isBinary
    ? `The first bit is set, so the rest is a binary number: ${decimal}.`
    : `“${digits}” in octal is ${decimal}.`;

  if (name === 'mode') return { value: modeText(number & 0o7777) };
  if (name === 'checksum') return checksumMeaning(number, computeChecksum(block), reading);
  if (field.kind === 'time') return { value: timeText({ seconds: number, nanos: 0 }), reading };
  const isSize = name === 'size' || name === 'realsize' || name === 'offset';
  return { value: isSize ? bytesText(number) : String(number), reading };
}

/** A block only gets here with a valid checksum, so one that differs is the signed sum. */
function checksumMeaning(stored: number, computed: number, reading: string): Meaning {
  const sum = `The bytes add up to ${formatCount(computed)}`;
  return {
    value: formatCount(stored),
    checksum: { stored, computed },
    reading:
      stored === computed
        ? `${reading} ${sum} too.`
        : `${reading} ${sum}, or to the stored sum when taken as signed, as some old tars did.`,
  };
}

/** Gives a field for each slot that is in use, and one for all that are not. */
function sparseSlots(block: Buffer, map: Field): HeaderField[] {
  const numberAt = (offset: number): number =>
    readNumber(block, { offset, length: SPARSE_NUMBER_SIZE, kind: 'number' });
  const slot = {
    name: 'sparse',
    length: 2 * SPARSE_NUMBER_SIZE,
    explanation: FIELD_EXPLANATIONS.sparse,
  };
  const end = map.offset + map.length;
  const fields: HeaderField[] = [];
  let offset = map.offset;
  for (; offset < end && block[offset] !== 0; offset += slot.length) {
    const value = extentText(numberAt(offset), numberAt(offset + SPARSE_NUMBER_SIZE));
    fields.push({ ...slot, offset, value });
  }
  if (offset < end) fields.push({ ...slot, offset, length: end - offset, value: '' });
  return fields;
}
