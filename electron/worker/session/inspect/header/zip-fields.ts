// This file explains the records of a zip's entry, field by field. It is loaded only for a zip.
import { formatCount } from '../../../../../shared/format.js';
import type { HeaderField } from '../../../../../shared/header-view.js';
import { byteString, isValidUtf8, toText } from '../../../../engine/base/index.js';
import {
  CENTRAL,
  DESCRIPTOR,
  DESCRIPTOR_64,
  DOS_ATTRIBUTES,
  eachExtra,
  EXTRA_HEADER_SIZE,
  type Extras,
  type Field,
  FLAGS,
  fromDosTime,
  HOSTS,
  LOCAL,
  methodName,
  MOST_32,
  parseExtras,
  readField,
} from '../../../../engine/formats/zip/index.js';
import type { Recoder, StoredPart } from '../../../../engine/model/index.js';
import { bytesText, modeText, timeText } from '../wording.js';
import type { Part } from './parts.js';
import {
  EXTRA_FIELDS,
  FLAG_MEANINGS,
  HOST_NAMES,
  UNKNOWN_EXTRA,
  ZIP_FIELDS,
  type ZipFieldName,
} from './zip-explanations.js';

type Meaning = Pick<HeaderField, 'value' | 'reading'>;
type Layout = Partial<Record<ZipFieldName, Field>>;

export function zipPart({ kind, offset, bytes }: StoredPart, recode?: Recoder): Part {
  const layout = kind === 'directory-record' ? CENTRAL : LOCAL;
  const fields =
    kind === 'data-descriptor'
      ? fixedFields(bytes, descriptorLayout(bytes.length))
      : [...fixedFields(bytes, layout.fields), ...variableFields(bytes, layout, recode)];
  return { kind, offset, bytes, size: bytes.length, fields };
}

/** A descriptor has sizes of four bytes or of eight, and may lack its signature. */
function descriptorLayout(length: number): Layout {
  const { fields, size } = length > DESCRIPTOR.size ? DESCRIPTOR_64 : DESCRIPTOR;
  const shifted = Object.entries(fields).map(
    ([name, field]) => [name, { ...field, offset: field.offset + length - size }] as const,
  );
  return Object.fromEntries(shifted.filter(([, { offset }]) => offset >= 0));
}

function named(name: ZipFieldName, { offset, length }: Field, meaning: Meaning): HeaderField {
  const [label, explanation] = ZIP_FIELDS[name];
  return { name: label, offset, length, explanation, ...meaning };
}

function fixedFields(bytes: Buffer, layout: Layout): HeaderField[] {
  const numberOf = (name: ZipFieldName): number => {
    const field = layout[name];
    return field === undefined ? 0 : readField(bytes, field);
  };
  return (Object.entries(layout) as [ZipFieldName, Field][]).map(([name, field]) =>
    named(name, field, meaningOf(name, numberOf)),
  );
}

function meaningOf(name: ZipFieldName, numberOf: (name: ZipFieldName) => number): Meaning {
  const number = numberOf(name);
  const isDeferred =
    numberOf('flags') & FLAGS.descriptor && numberOf('madeBy') === 0 && number === 0;
  if (isDeferred && (name === 'crc' || name === 'size' || name === 'packedSize')) {
    return { value: '', reading: 'It is left open here, and given in the data descriptor.' };
  }
  if (number === MOST_32 && (name === 'size' || name === 'packedSize' || name === 'localOffset')) {
    return { value: 'see zip64', reading: 'All ones mean that the zip64 field has the value.' };
  }
  switch (name) {
    case 'signature':
    case 'crc':
      return { value: hexText(number, 8) };
    case 'madeBy':
      return {
        value: `${versionText(number)} · ${HOST_NAMES[number >> 8] ?? `system ${number >> 8}`}`,
      };
    case 'versionNeeded':
      return { value: versionText(number) };
    case 'flags': {
      const meanings = FLAG_MEANINGS.flatMap(([bit, meaning]) => (number & bit ? meaning : []));
      return { value: [hexText(number, 4), ...meanings].join(' · ') };
    }
    case 'method':
      return { value: `${number} · ${methodName(number)}` };
    case 'time':
    case 'date': {
      const seconds = fromDosTime(numberOf('date'), numberOf('time'));
      const [date = '', time = ''] = timeText({ seconds, nanos: 0 }).split(/, (?=\d\d:)/);
      return { value: name === 'date' ? date : time };
    }
    case 'externalAttributes':
      return { value: attributesText(number, numberOf('madeBy') >> 8) };
    case 'disk':
    case 'internalAttributes':
    case 'localOffset':
      return { value: formatCount(number) };
    default:
      return { value: bytesText(number) };
  }
}

function hexText(number: number, digits: number): string {
  return `0x${number.toString(16).padStart(digits, '0')}`;
}

function versionText(number: number): string {
  return ((number & 0xff) / 10).toFixed(1);
}

function attributesText(attributes: number, host: number): string {
  const mode = host === HOSTS.unix || host === HOSTS.macOS ? attributes >>> 16 : 0;
  if (mode !== 0) return modeText(mode & 0o7777);
  const folder = attributes & DOS_ATTRIBUTES.directory ? ['folder'] : [];
  const readOnly = attributes & DOS_ATTRIBUTES.readOnly ? ['read-only'] : [];
  return [hexText(attributes, 8), ...folder, ...readOnly].join(' · ');
}

/** Gives the name, each extra field and the comment. */
function variableFields(
  bytes: Buffer,
  { size, fields }: typeof LOCAL,
  recode: Recoder | undefined,
): HeaderField[] {
  const nameEnd = size + readField(bytes, fields.nameLength);
  const extraEnd = nameEnd + readField(bytes, fields.extraLength);
  const isMarkedUtf8 = (readField(bytes, fields.flags) & FLAGS.utf8) !== 0;
  const text = (name: ZipFieldName, offset: number, end: number): HeaderField => {
    const stored = byteString(bytes.toString('latin1', offset, end));
    const value = toText(
      isMarkedUtf8 && isValidUtf8(stored) ? stored : (recode?.(stored) ?? stored),
    );
    return named(name, { offset, length: end - offset }, { value });
  };

  const found = [text('name', size, nameEnd)];
  eachExtra(bytes, nameEnd, extraEnd, (id, start, end) => {
    const offset = start - EXTRA_HEADER_SIZE;
    const [name, explanation] = EXTRA_FIELDS[id] ?? [`extra ${hexText(id, 4)}`, UNKNOWN_EXTRA];
    const value = extraText(parseExtras(bytes, offset, end)) ?? bytesText(end - start);
    const reading = `Its ID is ${hexText(id, 4)}, and its data has ${bytesText(end - start)}.`;
    found.push({ name, offset, length: end - offset, value, explanation, reading });
  });
  return [...found, text('comment', extraEnd, bytes.length)].filter(({ length }) => length > 0);
}

/** The value is the reader's own, so this view cannot disagree with it. */
function extraText({
  zip64,
  ntfsTime,
  unixTime,
  owner,
  unicodeName,
  aes,
}: Extras): string | undefined {
  if (zip64 !== undefined) return zip64.map((number) => formatCount(number)).join(' · ');
  if (ntfsTime !== undefined) return timeText(ntfsTime);
  if (unixTime !== undefined) return timeText({ seconds: unixTime, nanos: 0 });
  if (owner !== undefined) return `${owner.uid} · group ${owner.gid}`;
  if (aes !== undefined) return `${8 * aes.keyBytes} bits · ${methodName(aes.method)}`;
  return unicodeName && toText(unicodeName.name);
}
