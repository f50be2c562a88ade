// Builds zips byte by byte, without the writer under test. Strings stand for bytes, as Latin-1.
import { crc32, deflateRawSync } from 'node:zlib';

interface Fields {
  name: string;
  flags: number;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
  extra: Buffer;
}

export interface Member extends Partial<Fields> {
  name: string;
  content?: string;
  /** The whole Unix mode, with the type. */
  mode?: number;
  /** These fields differ in the local header. */
  local?: Partial<Fields>;
  /** It has no local header or data of its own, and points at those of this member. */
  sharesWith?: number;
}

/** Packs little-endian numbers, each given with its length. */
export function numbers(...pairs: [value: number, length: number][]) {
  return Buffer.concat(
    pairs.map(([value, length]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, length);
    }),
  );
}

export const extraField = (id: number, data: Buffer) =>
  Buffer.concat([numbers([id, 2], [data.length, 2]), data]);

const latin1 = (text: string) => Buffer.from(text, 'latin1');

/** 13 September 2020, at 12:26:40. */
const DOS_TIME = numbers([0x6354, 2], [0x512d, 2]);

function common({ name, flags, method, crc, packedSize, size, extra }: Fields) {
  return Buffer.concat([
    numbers([20, 2], [flags, 2], [method, 2]),
    DOS_TIME,
    numbers([crc, 4], [packedSize, 4], [size, 4], [name.length, 2], [extra.length, 2]),
  ]);
}

export function zip(...members: Member[]) {
  const body: Buffer[] = [];
  const directory: Buffer[] = [];
  const offsets: number[] = [];
  for (const member of members) {
    const { name, method = 8, mode = name.endsWith('/') ? 0o40755 : 0o100644 } = member;
    const content = latin1(member.content ?? '');
    const data = method === 8 ? deflateRawSync(content) : content;
    const fields: Fields = {
      ...{ flags: 0, method, extra: Buffer.alloc(0) },
      ...{ crc: crc32(content), packedSize: data.length, size: content.length },
      ...member,
    };
    offsets.push(offsets[member.sharesWith ?? -1] ?? Buffer.concat(body).length);
    if (member.sharesWith === undefined) {
      const hasDescriptor = (fields.flags & 8) !== 0;
      const open = hasDescriptor ? { crc: 0, packedSize: 0, size: 0 } : {};
      const local = { ...fields, ...open, ...member.local };
      body.push(latin1('PK\x03\x04'), common(local), latin1(local.name), local.extra, data);
      if (hasDescriptor) {
        const { crc, packedSize, size } = fields;
        body.push(latin1('PK\x07\x08'), numbers([crc, 4], [packedSize, 4], [size, 4]));
      }
    }
    directory.push(
      ...[latin1('PK\x01\x02\x1e\x03'), common(fields)],
      numbers([0, 6], [mode * 0x10000, 4], [offsets.at(-1)!, 4]),
      ...[latin1(name), fields.extra],
    );
  }
  const [entries, records] = [Buffer.concat(body), Buffer.concat(directory)];
  const count = members.length;
  const end = numbers([0, 4], [count, 2], [count, 2], [records.length, 4], [entries.length, 4]);
  return Buffer.concat([entries, records, latin1('PK\x05\x06'), end, numbers([0, 2])]);
}

export const zipLink = (name: string, target: string): Member => ({
  name,
  content: target,
  mode: 0o120777,
});
