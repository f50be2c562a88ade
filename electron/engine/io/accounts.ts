// Finds the numbers of users and groups by name, as the system does: in its files, LDAP and the
// like.
import { type ByteString, toBytes } from '../base/byte-string.js';
import { SYSTEM } from './platform.js';
import { cString, systemCall } from './system-calls.js';

const ERANGE = 34;
const MOST_REMEMBERED = 10_000;

/** Gives the number of the account with that name, if this system has one. */
type Lookup = (name: ByteString) => number | undefined;

export const userIdOf = lookupThrough('getpwnam_r');
export const groupIdOf = lookupThrough('getgrnam_r');

function lookupThrough(cFunction: string): Lookup {
  const call = systemCall(
    `int ${cFunction}(void *name, void *account, void *text, size_t size, void *found)`,
  );
  const lookUp: Lookup = (name) => {
    const account = Buffer.alloc(128);
    const found = Buffer.alloc(SYSTEM.wordBytes);
    const ask = (size: number): number =>
      call(cString(toBytes(name)), account, Buffer.allocUnsafe(size), size, found);
    // A group's text holds the names of all its members.
    for (let size = 4096; ask(size) === ERANGE;) size *= 4;
    if (found.every((byte) => byte === 0)) return undefined;
    // In both structures the number follows two pointers, to the name and to the password.
    return new Uint32Array(account.buffer, account.byteOffset + 2 * SYSTEM.wordBytes, 1)[0];
  };
  const known = new Map<ByteString, number | undefined>();
  return (name) => {
    if (name === '' || name.includes('\0')) return undefined;
    if (known.size === MOST_REMEMBERED) known.clear();
    if (!known.has(name)) known.set(name, lookUp(name));
    return known.get(name);
  };
}
