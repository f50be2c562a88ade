// This file reads a Debian package, laid out as `dpkg-deb -R` does: the files, and the control
// files in `DEBIAN`.
import type { StoredSource } from '../../../../shared/archive-source.js';
import { atByte } from '../../../../shared/format.js';
import { LIMITS } from '../../../../shared/limits.js';
import { quoted } from '../../../../shared/visible-text.js';
import { byteString, NO_NAME } from '../../base/byte-string.js';
import { isDamageError, TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { type ArMember, arMembers } from '../../formats/ar.js';
import type { Format } from '../../formats/format.js';
import { changedOnDisk } from '../../io/stamp.js';
import { inputOf } from '../archive-source.js';
import { settingsOf, type Stack, type StackDetails, stretchOf } from './stack.js';
import { StackAccess } from './stack-access.js';
import { StackScan } from './stack-scan.js';

const CONTROL_FOLDER = byteString('DEBIAN');
const PART = /^(control|data)\.tar(?:\.\w+)?$/;

export const DEB: Format = {
  scan: async (source, options, context) =>
    new StackScan(stackOf(source, options), source, options, context),
  access: async (source, { details }, { inner }) =>
    new StackAccess(stackOf(source, {}), details as StackDetails, inner),
};

function stackOf(source: StoredSource, job: JobOptions): Stack {
  const parts = new Map<string, ArMember>();
  try {
    findParts(source, parts, job);
  } catch (error) {
    if (source.salvage !== true || !isDamageError(error) || parts.size === 0) throw error;
    job.onNotice?.({ kind: 'lost', path: '', message: error.message });
  }
  // The control files come last, so that no file of the package can pass for one of them.
  const members = [parts.get('data'), parts.get('control')].filter((part) => part !== undefined);
  return {
    kind: 'deb',
    layers: members.map(({ name, start, end }, below) => ({
      number: below + 1,
      name,
      storedBytes: end - start,
    })),
    async sourceOf({ number, name }) {
      const member = members[number - 1];
      if (member === undefined) throw changedOnDisk();
      return { ...stretchOf(source, member), ...settingsOf(source), name };
    },
    folderOf: ({ name }) => (name.startsWith('control') ? CONTROL_FOLDER : NO_NAME),
  };
}

/** Fills `parts` as far as it gets before it throws. */
function findParts(source: StoredSource, parts: Map<string, ArMember>, job: JobOptions): void {
  const input = inputOf(source);
  try {
    let count = 0;
    for (const member of arMembers(input)) {
      if (++count > LIMITS.packageMembers) {
        const message = `The package has more than ${LIMITS.packageMembers} members, which is the limit.`;
        throw new TarsierError('limit', message);
      }
      const part = PART.exec(member.name)?.[1];
      if (part !== undefined && !parts.has(part)) {
        parts.set(part, { ...member, end: Math.min(member.end, input.size) });
      } else if (count > 1) {
        const message = `The package’s member ${quoted(member.name)} is not among its files, and was passed over, as dpkg does.`;
        job.onNotice?.({ kind: 'note', path: '', message });
      }
      if (member.end > input.size) throw cutOff(input.size, `inside ${quoted(member.name)}`);
    }
    const missing = ['control', 'data'].find((part) => !parts.has(part));
    if (missing !== undefined) throw cutOff(input.size, `before its ${missing} archive`);
  } finally {
    input.close();
  }
}

function cutOff(offset: number, where: string): TarsierError {
  const message = `The package is cut off ${atByte(offset)}, ${where}.`;
  return new TarsierError('truncated', message, { offset });
}
