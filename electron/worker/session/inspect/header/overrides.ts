import { toText } from '../../../../engine/base/index.js';
import { parseTime, parseWhole } from '../../../../engine/formats/tar/index.js';
import { isLink, type StoredHeader } from '../../../../engine/model/index.js';
import { bytesText, timeText } from '../wording.js';
import { placedRecords } from './data-fields.js';
import { type FieldName, type PartKind, PARTS } from './explanations.js';
import type { Part } from './parts.js';

/**
 * Describes a record or a long name that counts in place of a field of the entry's header block.
 */
export interface Winner {
  readonly field: FieldName;
  readonly value: string;
  readonly source: string;
  /** Says where it is stored, unless that is a global header further back. */
  readonly place:
    { readonly part: Part; readonly offset: number; readonly name: string } | undefined;
}

interface Rule {
  readonly field: FieldName;
  /** The first keyword that has a record counts. */
  readonly keywords: readonly string[];
  /** A part of this kind counts where there is no record. */
  readonly fallback?: PartKind;
  /** Says whether the reader uses a record with this value. */
  readonly isUsable?: (value: string) => boolean;
  /**
   * The value is taken from the decoded header, so that this view cannot disagree with the reader.
   */
  readonly value: (header: StoredHeader) => string;
}

function numberRule(field: FieldName, keyword: string, value: Rule['value']): Rule {
  return { field, keywords: [keyword], isUsable: (text) => parseWhole(text) >= 0, value };
}

const RULES: readonly Rule[] = [
  {
    field: 'name',
    keywords: ['GNU.sparse.name', 'path'],
    fallback: 'longName',
    value: ({ path }) => toText(path),
  },
  {
    field: 'linkname',
    keywords: ['linkpath'],
    fallback: 'longLink',
    value: ({ linkTarget }) => toText(linkTarget),
  },
  { field: 'uname', keywords: ['uname'], value: ({ uname }) => toText(uname) },
  { field: 'gname', keywords: ['gname'], value: ({ gname }) => toText(gname) },
  {
    field: 'mtime',
    keywords: ['mtime'],
    isUsable: (text) => parseTime(text) !== undefined,
    value: ({ mtime, mtimeNanos }) => timeText({ seconds: mtime, nanos: mtimeNanos }),
  },
  numberRule('size', 'size', ({ pax, globalPax }) =>
    bytesText(parseWhole(pax.get('size') ?? globalPax.get('size'))),
  ),
  numberRule('uid', 'uid', ({ uid }) => String(uid)),
  numberRule('gid', 'gid', ({ gid }) => String(gid)),
  numberRule('devmajor', 'SCHILY.devmajor', ({ deviceMajor }) => String(deviceMajor)),
  numberRule('devminor', 'SCHILY.devminor', ({ deviceMinor }) => String(deviceMinor)),
];

export function findWinners(header: StoredHeader, parts: readonly Part[]): Winner[] {
  return RULES.flatMap((rule) => {
    if (rule.field === 'linkname' && !isLink(header.type)) return [];
    const origin = recordOrigin(rule, header, parts) ?? fallbackOrigin(rule, header, parts);
    return origin === undefined ? [] : { field: rule.field, value: rule.value(header), ...origin };
  });
}

type Origin = Pick<Winner, 'source' | 'place'>;

function recordOrigin(
  rule: Rule,
  header: StoredHeader,
  parts: readonly Part[],
): Origin | undefined {
  const own = rule.keywords.find((keyword) => header.pax.has(keyword));
  const keyword = own ?? rule.keywords.at(-1) ?? '';
  const value = header.pax.get(keyword) ?? header.globalPax.get(keyword);
  if (value === undefined || rule.isUsable?.(value) === false) return undefined;

  let place: Winner['place'];
  for (const part of parts) {
    if (part.kind !== (own === undefined ? 'globalRecords' : 'paxRecords')) continue;
    for (const record of placedRecords(part)) {
      if (record.keyword === keyword) place = { part, offset: record.offset, name: keyword };
    }
  }
  return { source: `the ${own === undefined ? 'global ' : ''}pax record “${keyword}”`, place };
}

function fallbackOrigin(
  rule: Rule,
  header: StoredHeader,
  parts: readonly Part[],
): Origin | undefined {
  const part = parts.findLast(
    ({ kind, offset }) => kind === rule.fallback && offset >= header.headerOffset,
  );
  if (part === undefined) return undefined;
  const name = PARTS[part.kind][0].toLowerCase();
  return { source: `the GNU ${name}`, place: { part, offset: 0, name } };
}
