// Builds RAR archives of one short, uncompressed file, since no free program writes RAR.
import { crc32 } from 'node:zlib';
import { numbers } from './raw-zip.js';

export function rar4(name: string, content: string, isLastVolume = true) {
  const block = (type: number, flags: number, ...body: Buffer[]) => {
    const size = 7 + Buffer.concat(body).length;
    const bytes = Buffer.concat([numbers([type, 1], [flags, 2], [size, 2]), ...body]);
    return Buffer.concat([numbers([crc32(bytes), 2]), bytes]);
  };
  const sizes = numbers([content.length, 4], [content.length, 4], [3, 1], [crc32(content), 4]);
  const rest = numbers([0x512d6354, 4], [20, 1], [0x30, 1], [name.length, 2], [0o100644, 4]);
  return Buffer.concat([
    Buffer.from('Rar!\x1a\x07\0'),
    block(0x73, 0, Buffer.alloc(6)),
    block(0x74, 0x8000, sizes, rest, Buffer.from(name)),
    Buffer.from(content),
    block(0x7b, isLastVolume ? 0x4000 : 0x4001),
  ]);
}

/** A name that ends with a slash makes a folder. */
export function rar5(name: string, content: string, isLastVolume = true) {
  const block = (...fields: number[]) => {
    const bytes = Buffer.from([fields.length, ...fields]);
    return Buffer.concat([numbers([crc32(bytes), 4]), bytes]);
  };
  const [flags, ...mode] = name.endsWith('/') ? [5, 0xed, 0x83, 0x01] : [4, 0xa4, 0x83, 0x02];
  const crc = numbers([crc32(content), 4]);
  const { length } = content;
  return Buffer.concat([
    Buffer.from('Rar!\x1a\x07\x01\0'),
    block(1, 0, 0),
    block(2, 2, length, flags, length, ...mode, ...crc, 0, 1, name.length, ...Buffer.from(name)),
    Buffer.from(content),
    block(5, 0, isLastVolume ? 0 : 1),
  ]);
}
