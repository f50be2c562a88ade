import { ARCHIVE_FORMATS } from '../../../../shared/archive-format.js';
import { isTarFormat, type TarFormat, TYPE_NAMES } from '../../../../shared/entry-kind.js';
import { countOf, formatCount, formatSize } from '../../../../shared/format.js';
import type { Detail, DetailGroup } from '../../../../shared/ipc/inspect-calls.js';
import { byteString, type ByteString, type Extent, toText } from '../../../engine/base/index.js';
import {
  dataSize,
  hasContent,
  isDevice,
  isLink,
  isXattrRecord,
  type PaxRecords,
  type Recoder,
  type StoredHeader,
  xattrsIn,
} from '../../../engine/model/index.js';
import { bytesText, extentText, modeText, recordValue, timeText } from './wording.js';

/** A group lists at most this many details. The Header tab pages through all of an entry's own. */
const MOST_LISTED = 200;
const SLICES = 120;

const FORMATS: Record<TarFormat, Detail> = {
  v7: { label: 'Format', value: 'V7', note: 'The original of 1979' },
  ustar: { label: 'Format', value: 'ustar', note: 'Plain POSIX' },
  pax: { label: 'Format', value: 'pax', note: 'Extended POSIX' },
  gnu: { label: 'Format', value: 'GNU', note: 'Older than POSIX' },
  star: { label: 'Format', value: 'star', note: 'The star archiver’s own' },
};

const SPECIAL_BITS = [
  [0o4000, 'Runs as its owner (setuid)'],
  [0o2000, 'Passes on its group (setgid)'],
  [0o1000, 'Only owners may delete inside (sticky)'],
] as const;

/** Puts everything that a header says into words. Groups with nothing in them are left out. */
export function describeEntry(header: StoredHeader, recode?: Recoder): DetailGroup[] {
  return [
    { title: 'Entry', details: entryDetails(header) },
    placeOf(header),
    capped('Extended attributes', attributes(header.pax)),
    capped('Pax records', records(header.pax, undefined, recode)),
    capped('Global pax records', records(header.globalPax, header.pax, recode)),
    ...(header.sparse === undefined ? [] : [sparseMap(header, header.sparse)]),
  ].filter(({ details }) => details.length > 0);
}

function capped(title: string, all: readonly (() => Detail)[]): DetailGroup {
  const details = all.slice(0, MOST_LISTED).map((describe) => describe());
  return { title, details, omitted: all.length - details.length };
}

function entryDetails(header: StoredHeader): Detail[] {
  const { type, size, mode, format } = header;
  const time = { seconds: header.mtime, nanos: header.mtimeNanos };
  const special = SPECIAL_BITS.filter(([bit]) => mode & bit).map(([, meaning]) => meaning);
  const details: (Detail | false)[] = [
    { label: 'Path', value: toText(header.path) },
    {
      label: 'Type',
      value: header.sparse === undefined ? TYPE_NAMES[type] : 'Sparse file',
      note: type === 'other' ? `Type flag “${toText(byteString(header.typeflag))}”` : undefined,
    },
    isLink(type) && { label: 'Target', value: toText(header.linkTarget) },
    isDevice(type) && {
      label: 'Device',
      value: `${header.deviceMajor}, ${header.deviceMinor}`,
      note: 'Major and minor number',
    },
    hasContent(type) && sizeDetail('Size', size),
    { label: 'Modified', value: timeText(time), note: `Unix time ${header.mtime}` },
    { label: 'Permissions', value: modeText(mode), note: special.join(' · ') || undefined },
    owner('Owner', header.uname, header.uid),
    owner('Group', header.gname, header.gid),
    isTarFormat(format)
      ? FORMATS[format]
      : { label: 'Format', value: ARCHIVE_FORMATS[format].label },
    header.isEncrypted === true && { label: 'Encrypted', value: 'Yes' },
  ];
  return details.filter((detail) => detail !== false);
}

function sizeDetail(label: string, size: number): Detail {
  return { label, value: bytesText(size), note: size < 1000 ? undefined : formatSize(size) };
}

function owner(label: string, name: ByteString, id: number): Detail {
  return name === ''
    ? { label, value: String(id), note: 'No name is stored' }
    : { label, value: toText(name), note: `ID ${id}` };
}

/** The offsets of a format that another program reads say nothing about the file. */
function placeOf(header: StoredHeader): DetailGroup {
  const details = placeDetails(header);
  if (isTarFormat(header.format)) return { title: 'Place in the tar stream', details };
  if (header.parts === undefined) return { title: 'Place', details: details.slice(0, 1) };
  const packed = sizeDetail('Packed size', header.endOffset - header.contentOffset);
  return { title: 'Place in the file', details: [...details, packed] };
}

function placeDetails(header: StoredHeader): Detail[] {
  const offset = (label: string, value: number): Detail => ({
    label,
    value: formatCount(value),
    note: `0x${value.toString(16)}`,
  });
  return [
    { label: 'Entry number', value: formatCount(header.index + 1) },
    offset('Header at', header.headerOffset),
    offset('Content at', header.contentOffset),
    offset('Ends at', header.endOffset),
  ];
}

function attributes(pax: PaxRecords): (() => Detail)[] {
  return Array.from(xattrsIn(pax), ([name, bytes]) => () => ({
    label: toText(name),
    ...recordValue('', bytes),
  }));
}

/** `own` is given for global records, which an entry's own take the place of. */
function records(pax: PaxRecords, own: PaxRecords | undefined, recode?: Recoder): (() => Detail)[] {
  return [...pax]
    .filter(([keyword]) => own !== undefined || !isXattrRecord(keyword))
    .map(([keyword, bytes]) => () => ({
      label: toText(byteString(keyword)),
      ...recordValue(keyword, bytes, recode),
      ...(own?.has(keyword) === true && { note: 'The entry’s own record counts instead' }),
    }));
}

function sparseMap(header: StoredHeader, extents: readonly Extent[]): DetailGroup {
  const data = dataSize(header);
  const slices = new Array<boolean>(SLICES).fill(false);
  for (const { offset, length } of extents) {
    const scale = SLICES / header.size;
    slices.fill(true, Math.floor(offset * scale), Math.ceil((offset + length) * scale));
  }
  const listed = extents.slice(0, MOST_LISTED).map(({ offset, length }, index) => ({
    label: `Extent ${index + 1}`,
    value: extentText(offset, length),
  }));
  return {
    title: 'Sparse map',
    slices,
    details: [
      { label: 'Data', value: bytesText(data), note: `In ${countOf(extents.length, 'extent')}` },
      sizeDetail('Holes', header.size - data),
      ...listed,
    ],
    omitted: extents.length - listed.length,
  };
}
