// Builds archives byte by byte, without the writer under test. Strings stand for bytes, as Latin-1.

type Value = string | number | Buffer;

const FIELDS = {
  name: [0, 100],
  mode: [100, 8],
  uid: [108, 8],
  gid: [116, 8],
  size: [124, 12],
  mtime: [136, 12],
  type: [156, 1],
  link: [157, 100],
  magic: [257, 8],
  uname: [265, 32],
  gname: [297, 32],
  major: [329, 8],
  minor: [337, 8],
  prefix: [345, 155],
} as const;

export type Fields = { [Key in keyof typeof FIELDS]?: Value } & {
  /** Further bytes, by offset. */
  at?: Record<number, Value>;
  signedChecksum?: boolean;
};

export const GNU = 'ustar  \0';
export const V7 = '';
export const TIME = 1_600_000_000;
export const END = Buffer.alloc(1024);

const bytesOf = (value: string | Buffer) =>
  typeof value === 'string' ? Buffer.from(value, 'latin1') : value;

export const octal = (value: number, width: number) =>
  `${value.toString(8).padStart(width - 1, '0')}\0`;

/** The UTF-8 bytes of a text. */
export const utf8 = (text: string) => Buffer.from(text).toString('latin1');

export function base256(value: number, width: number) {
  const bytes = Buffer.from(
    BigInt.asUintN(width * 8, BigInt(value))
      .toString(16)
      .padStart(width * 2, '0'),
    'hex',
  );
  bytes[0]! |= 0x80;
  return bytes;
}

export function withChecksum(block: Buffer, signed = false) {
  block.fill(' ', 148, 156);
  const sum = block.reduce((total, byte) => total + (signed ? (byte << 24) >> 24 : byte), 0);
  block.write(octal(sum, 7), 148, 'latin1');
  return block;
}

export function header({ at = {}, signedChecksum, ...given }: Fields) {
  const block = Buffer.alloc(512);
  const mode = given.type === '5' ? 0o755 : 0o644;
  const defaults = { mode, uid: 0, gid: 0, size: 0, mtime: TIME, type: '0', magic: 'ustar\x0000' };
  const put = (value: Value, offset: number, width: number) =>
    bytesOf(typeof value === 'number' ? octal(value, width) : value).copy(block, offset);
  for (const [key, value] of Object.entries({ ...defaults, ...given })) {
    const [offset, width] = FIELDS[key as keyof typeof FIELDS];
    put(value, offset, width);
  }
  for (const [offset, value] of Object.entries(at)) put(value, Number(offset), 12);
  return withChecksum(block, signedChecksum);
}

export function blocks(data: string | Buffer) {
  const bytes = bytesOf(data);
  return Buffer.concat([bytes], Math.ceil(bytes.length / 512) * 512);
}

export const entry = (fields: Fields, body: string | Buffer = '') =>
  Buffer.concat([header({ size: body.length, ...fields }), blocks(body)]);

export const file = (name: string, body: string | Buffer = '', fields: Fields = {}) =>
  entry({ name, ...fields }, body);
export const folder = (name: string, fields: Fields = {}) =>
  entry({ name: `${name}/`, type: '5', ...fields });
export const symlink = (name: string, link: string) => entry({ name, link, type: '2' });
export const hardlink = (name: string, link: string) => entry({ name, link, type: '1' });

function paxRecord(keyword: string, value: string | number) {
  const rest = ` ${keyword}=${value}\n`;
  let length = rest.length;
  while (`${length}${rest}`.length !== length) length++;
  return `${length}${rest}`;
}

type Records = Record<string, string | number> | [string, string | number][];

export function pax(records: Records, type = 'x') {
  const list = Array.isArray(records) ? records : Object.entries(records);
  return entry({ name: 'PaxHeader', type }, list.map((record) => paxRecord(...record)).join(''));
}

export const longName = (name: string, type = 'L') =>
  entry({ name: '././@LongLink', type, magic: GNU }, `${name}\0`);

/** The parts, and an end marker. */
export const tar = (...parts: Buffer[]) => Buffer.concat([...parts, END]);
