import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { encodingNamed } from '../../../../electron/engine/base/text/encoding.js';
import { LineDecoder } from '../../../../electron/engine/base/text/lines.js';

const line = fc.string({ unit: fc.constantFrom('a', ' ', '語', 'ソ'), minLength: 1 });
const lines = fc.array(fc.tuple(line, fc.constantFrom('\n', '\r\n', '\r')));

test.each(['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32BE', 'Shift_JIS'])(
  '%s gives the same lines whatever their ends, from chunks of any size in a reused buffer',
  async (name) => {
    const encoding = await encodingNamed(name);
    const property = fc.property(lines, fc.integer({ min: 1, max: 9 }), (parts, size) => {
      const bytes = iconv.encode(parts.flat().join(''), name, { addBOM: true });
      const decoder = new LineDecoder(encoding);
      const chunk = Buffer.alloc(size);
      let text = '';
      for (let at = 0; at < bytes.length; at += size) {
        text += decoder.write(chunk.subarray(0, bytes.copy(chunk, 0, at)));
      }
      expect(text + decoder.end()).toBe(parts.map(([words]) => `${words}\n`).join(''));
    });
    fc.assert(property, { seed: 1 });
  },
);

test('an unknown encoding is refused by name', async () => {
  await expect(encodingNamed('klingon')).rejects.toThrow('“klingon” is not a text encoding');
});
