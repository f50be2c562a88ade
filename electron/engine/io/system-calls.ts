// This file makes the system calls that Node lacks. The addon behind them is optional, and is
// loaded on first use.
import { createRequire } from 'node:module';
import { getSystemErrorName } from 'node:util';
import type { DiskPath } from './disk.js';
import { SYSTEM } from './platform.js';

type Argument = Buffer | number | bigint | null;

/** Stands for a C function. It throws as `node:fs` does where its result is negative. */
export type SystemCall = (...args: Argument[]) => number;

type CFunction = (...args: Argument[]) => number | bigint;

/**
 * This is the part of the addon that is used. Its own types are absent where it is not installed.
 */
interface Koffi {
  load(path: null): { func(prototype: string): CFunction };
  errno(): number;
}

let library: { koffi: Koffi; libc: ReturnType<Koffi['load']> } | Error | undefined;

function load(): NonNullable<typeof library> {
  if (SYSTEM.cLibrary === undefined) {
    return new Error('this system does not have them');
  }
  try {
    const koffi = createRequire(import.meta.url)('koffi') as Koffi;
    return { koffi, libc: koffi.load(null) };
  } catch (cause) {
    return new Error('the koffi addon is not installed, or cannot be loaded', { cause });
  }
}

/** Says why system calls cannot be made, as the end of a sentence. It is undefined if they can. */
export function whyNoSystemCalls(): string | undefined {
  library ??= load();
  return library instanceof Error ? library.message : undefined;
}

/** Declares a function of the C library by its prototype. It is looked up at its first call. */
export function systemCall(prototype: string): SystemCall {
  let call: CFunction | undefined;
  return (...args) => {
    library ??= load();
    if (library instanceof Error) throw library;
    call ??= library.libc.func(prototype);
    const result = Number(call(...args));
    if (result >= 0) return result;
    const errno = -library.koffi.errno();
    const code = getSystemErrorName(errno);
    throw Object.assign(new Error(`${code}: ${prototype}`), { errno, code });
  };
}

/** Gives a path or a name as C wants it. */
export function cString(text: DiskPath): Buffer {
  return Buffer.concat([Buffer.from(text), Buffer.alloc(1)]);
}
