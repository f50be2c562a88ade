import { expect, test } from 'vitest';
import { z } from 'zod';
import { parsePayload, userPath } from '../../shared/ipc/user-path.js';

const schema = z.object({
  name: z.string(),
  output: userPath.optional(),
  sides: z.array(z.union([z.object({ folder: userPath }), z.object({ files: z.array(userPath) })])),
});

test('every path is found, at any depth, and no other text', () => {
  const payload = { name: '/n', output: '/o', sides: [{ folder: '/a' }, { files: ['/b', '/c'] }] };
  expect(parsePayload(schema, payload)).toEqual({
    input: payload,
    paths: ['/o', '/a', '/b', '/c'],
  });
});

test('a field that the schema does not know never reaches the handler', () => {
  expect(parsePayload(schema, { name: '', sides: [], path: '/x' })).toEqual({
    input: { name: '', sides: [] },
    paths: [],
  });
});

test('a malformed payload is refused, and leaves nothing behind for the next', () => {
  expect(parsePayload(schema, { name: 1, output: '/o', sides: [] })).toBeUndefined();
  expect(parsePayload(schema, { name: '', sides: [] })?.paths).toEqual([]);
});
