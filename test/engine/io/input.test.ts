import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Input } from '../../../electron/engine/io/input.js';
import { stampOf } from '../../../electron/engine/io/stamp.js';
import { scratch } from '../../support/scratch.js';

function filesWith(...texts: string[]) {
  const folder = scratch();
  return texts.map((text, number) => {
    const path = join(folder, `part${number}`);
    fs.writeFileSync(path, text);
    return { path, stamp: stampOf(fs.statSync(path, { bigint: true })) };
  });
}

function textAt(input: Input, position: number, length: number) {
  const bytes = Buffer.alloc(length);
  return bytes.toString('latin1', 0, input.readAt(bytes, position));
}

test('any range of joined files reads as the same part of their joined bytes', () => {
  const texts = ['abc', '', 'defgh', 'i', 'jklmnop'];
  const joined = Input.joining(filesWith(...texts));
  const place = fc.nat(20);
  fc.assert(
    fc.property(place, place, place, place, (start, end, position, length) => {
      const input = new Input(structuredClone(joined.range(start, end).spans));
      const expected = texts.join('').slice(start, end);
      expect(input.size).toBe(expected.length);
      expect(textAt(input, position, length)).toBe(expected.slice(position, position + length));
      input.close();
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('refuses a file that was replaced before its turn', () => {
  const files = filesWith('abc', 'def');
  const input = Input.joining(files);
  fs.writeFileSync(files[1].path, 'longer');
  expect(textAt(input, 0, 3)).toBe('abc');
  expect(() => textAt(input, 3, 3)).toThrow('has changed on disk');
});

test('notices a write to the open file, and does not mind that it is moved', () => {
  const [file] = filesWith('abc');
  const input = Input.joining([file]);
  textAt(input, 0, 1);
  fs.renameSync(file.path, `${file.path}.moved`);
  expect(textAt(input, 1, 2)).toBe('bc');
  input.assertUnchanged();
  fs.appendFileSync(`${file.path}.moved`, 'd');
  expect(() => input.assertUnchanged()).toThrow('has changed on disk');
  input.close();
});
