import type { HeaderField, HeaderView, HeaderSection } from '../../../../../shared/header-view.js';
import { BLOCK_SIZE, isAllZeros } from '../../../../engine/formats/tar/index.js';
import type { Recoder, StoredHeader } from '../../../../engine/model/index.js';
import { bytesText } from '../wording.js';
import { blockFields, layoutOf } from './block-fields.js';
import {
  nameFields,
  type Range,
  recordFields,
  sparseBlockFields,
  sparseLineFields,
} from './data-fields.js';
import {
  PADDING_EXPLANATION,
  type PartKind,
  PARTS,
  STRAY_EXPLANATION,
  UNUSED_EXPLANATION,
} from './explanations.js';
import { findWinners, type Winner } from './overrides.js';
import type { Part } from './parts.js';

/** Extension data can run to megabytes, so a part is shown this much at a time. */
const SECTION_BYTES = 4 * BLOCK_SIZE;
const MOST_NEARBY = 7;

const LAST_COUNTS: ReadonlySet<PartKind> = new Set(['paxRecords', 'longName', 'longLink']);

interface Place extends Range {
  readonly part: Part;
}

/**
 * Gives one section of an entry's parts. If none is `wanted`, it gives the entry's own header
 * block.
 */
export function headerView(
  header: StoredHeader,
  parts: readonly Part[],
  wanted: number | undefined,
  recode?: Recoder,
): HeaderView | undefined {
  const places = parts.flatMap(placesOf);
  const position =
    wanted ??
    Math.max(
      0,
      places.findIndex(({ part }) => part.kind === 'entry'),
    );
  const place = places[position];
  if (place === undefined) return undefined;

  const winners = findWinners(header, parts);
  const fields = fieldsOf(place, recode).map((field) =>
    place.part.kind === 'entry'
      ? withOverride(field, winners, places)
      : withEffect(field, effectOf(field, place.part, parts, winners)),
  );
  const first = Math.max(0, Math.min(position - (MOST_NEARBY >> 1), places.length - MOST_NEARBY));
  const nearby = places
    .slice(first, first + MOST_NEARBY)
    .map((near, index) => ({ position: first + index, title: titleOf(near) }));
  const section = sectionOf(place, fields);
  return { entry: header.index, position, count: places.length, nearby, section };
}

function placesOf(part: Part): Place[] {
  const { length } = part.bytes;
  return Array.from({ length: Math.ceil(length / SECTION_BYTES) }, (_, index) => ({
    part,
    start: index * SECTION_BYTES,
    end: Math.min(length, (index + 1) * SECTION_BYTES),
  }));
}

function titleOf({ part, start }: Place): string {
  const [title] = PARTS[part.kind];
  const count = Math.ceil(part.bytes.length / SECTION_BYTES);
  return count === 1 ? title : `${title} ${start / SECTION_BYTES + 1}/${count}`;
}

function fieldsOf(place: Place, recode: Recoder | undefined): HeaderField[] {
  const { part } = place;
  if (part.fields !== undefined) {
    return part.fields.filter(
      ({ offset, length }) => offset < place.end && offset + length > place.start,
    );
  }
  switch (part.kind) {
    case 'paxRecords':
    case 'globalRecords':
      return recordFields(part, place, recode);
    case 'longName':
    case 'longLink':
    case 'labelData':
      return nameFields(part, recode);
    case 'sparseBlocks':
      return sparseBlockFields(part, place);
    case 'sparseLines':
      return sparseLineFields(part, place);
    default:
      return blockFields(part.bytes, layoutOf(part.bytes), recode);
  }
}

function withOverride(field: HeaderField, winners: Winner[], places: Place[]): HeaderField {
  const name = field.name === 'prefix' && field.value !== '' ? 'name' : field.name;
  const winner = winners.find((candidate) => candidate.field === name);
  if (winner === undefined) return field;
  const { value, source, place: at } = winner;
  const place = at && {
    position: places.findIndex(({ part, end }) => part === at.part && end > at.offset),
    field: at.name,
  };
  return { ...field, override: { value, source, place } };
}

/** Says what a record or a long name does to the entry. */
function effectOf(
  field: HeaderField,
  part: Part,
  parts: readonly Part[],
  winners: Winner[],
): string | undefined {
  if (LAST_COUNTS.has(part.kind) && parts.findLast(({ kind }) => kind === part.kind) !== part) {
    return 'It has no effect: of several such extensions, only the last counts.';
  }
  const winner = winners.find(({ place }) => place?.part === part && place.offset === field.offset);
  return winner && `It overrides the header’s ${winner.field} field.`;
}

function withEffect(field: HeaderField, effect: string | undefined): HeaderField {
  if (effect === undefined) return field;
  return { ...field, reading: field.reading === undefined ? effect : `${field.reading} ${effect}` };
}

/** Cuts the fields to the section, and names the bytes that none of them covers. */
function sectionOf(place: Place, fields: readonly HeaderField[]): HeaderSection {
  const { part, start, end } = place;
  const isPadded = part.size < part.bytes.length || part.kind === 'sparseLines';
  const covering: HeaderField[] = [];
  let at = start;
  const fillTo = (next: number): void => {
    if (next === at) return;
    const isBlank = isAllZeros(part.bytes.subarray(at, next));
    covering.push({
      name: isPadded ? 'padding' : 'unused',
      offset: at - start,
      length: next - at,
      value: isBlank ? '' : `${bytesText(next - at)}, not all zero`,
      explanation: part.fields
        ? STRAY_EXPLANATION
        : isPadded
          ? PADDING_EXPLANATION
          : UNUSED_EXPLANATION,
      isFiller: true,
    });
  };
  for (const field of fields) {
    const from = Math.max(field.offset, start);
    fillTo(from);
    at = Math.min(field.offset + field.length, end);
    covering.push({ ...field, offset: from - start, length: at - from });
  }
  fillTo(end);
  return {
    title: titleOf(place),
    explanation: PARTS[part.kind][1],
    offset: part.offset + start,
    // A view would carry all the part's bytes to the page with it.
    bytes: new Uint8Array(part.bytes.subarray(start, end)),
    fields: covering,
  };
}
