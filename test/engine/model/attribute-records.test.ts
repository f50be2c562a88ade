import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { byteString } from '../../../electron/engine/base/byte-string.js';
import { getXattr } from '../../../electron/engine/io/xattrs.js';
import {
  decodeAcl,
  encodeAcl,
  formatAcl,
  parseAcl,
  withLocalIds,
} from '../../../electron/engine/model/acl.js';
import { ACL_XATTRS, attributesIn } from '../../../electron/engine/model/attribute-records.js';
import { withArchive } from '../../../electron/engine/read/archive-reader.js';
import { sourceOf } from '../../../electron/engine/read/archive-source.js';
import { LINUX, needs } from '../../support/needs.js';
import { makeTree, scratch } from '../../support/scratch.js';

test.each([
  ['tar', '--xattrs', '--acls'],
  ['tar', '--xattrs'],
  ['bsdtar', '--format=pax'],
])('the records of %s %s give back the bytes that Linux holds', async (program, ...flags) => {
  needs(LINUX, program, 'setfacl', 'setfattr');
  const cwd = makeTree(scratch(), { d: '/' });
  execFileSync('setfacl', ['-m', 'u:daemon:rw,u:4242:r,g:root:x,d:u:daemon:rwx', 'd'], { cwd });
  execFileSync('setfattr', ['-n', 'user.a=b%41 é', '-v', '0x00ff0a', 'd'], { cwd });
  execFileSync(program, [...flags, '-cf', 'a.tar', 'd'], { cwd });

  const header = await withArchive(sourceOf(join(cwd, 'a.tar')), {}, (reader) => reader.next());
  const { xattrs, acls, hasUnreadableAcl } = attributesIn(header!.pax);
  expect([...xattrs]).toEqual([['user.a=b%41 \xc3\xa9', '\0\xff\n']]);
  expect(hasUnreadableAcl).toBe(false);
  for (const kind of ['access', 'default'] as const)
    expect(encodeAcl(acls[kind]!)).toBe(getXattr(join(cwd, 'd'), ACL_XATTRS[kind]));
});

test('a name needs an id, and the local one comes before the stored one', () => {
  const acl = parseAcl(byteString('u::rw-,u:a\\040b:r--,g:staff:r-x:50 #effective:r--,m:r,o::-'))!;
  expect(formatAcl(acl)).toBe(
    'user::rw-\nuser:a\\040b:r--\ngroup:staff:r-x\nmask::r--\nother::---\n',
  );
  expect(encodeAcl(acl)).toBeUndefined();
  const idsWith = (known: Record<string, number>) =>
    decodeAcl(encodeAcl(withLocalIds(acl, (_, name) => known[name]))!)!.flatMap(
      ({ id }) => id ?? [],
    );
  expect(idsWith({ 'a b': 7 })).toEqual([7, 50]);
  expect(idsWith({ 'a b': 7, staff: 20 })).toEqual([7, 20]);
});

test.each([
  { 'SCHILY.acl.access': 'user:1:rwz' },
  { 'SCHILY.acl.access': 'mask:ann:rwx' },
  { 'SCHILY.acl.default': 'user:4294967295:rwx' },
  { 'SCHILY.acl.ace': 'owner@:rwxp::allow' },
  { 'SCHILY.xattr.system.posix_acl_access': '\x02\0\0\0\x01' },
])('%j is said to be unreadable', (records) => {
  const pax = new Map(Object.entries(records).map(([key, value]) => [key, byteString(value)]));
  expect(attributesIn(pax)).toEqual({ xattrs: new Map(), acls: {}, hasUnreadableAcl: true });
});
