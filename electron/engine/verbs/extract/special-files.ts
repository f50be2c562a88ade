// Makes named pipes and devices, which only an extraction that preserves everything restores.
import { causeOf, systemCode } from '../../base/error.js';
import { finishPath, NOT_KEPT, type Refusal } from '../../io/attributes.js';
import { fs } from '../../io/disk.js';
import { isPossibleDevice, makeDevice, makePipe } from '../../io/unix-calls.js';
import type { Header } from '../../model/header.js';
import type { OutputTree } from './output-tree.js';
import { NEEDS_ROOT, type Preserver } from './preserver.js';

const NOT_HERE = new Set<string | undefined>(['EPERM', 'ENOTSUP', 'ENOSYS']);

/**
 * Makes a pipe or a device, and says whether it could. One that was not is counted among what could
 * not be restored.
 */
export function makeSpecialFile(
  output: OutputTree,
  preserver: Preserver,
  node: number,
  header: Header,
): boolean {
  const kind = header.type === 'fifo' ? 'pipe' : 'device';
  const device = {
    isBlock: header.type === 'block-device',
    major: header.deviceMajor,
    minor: header.deviceMinor,
  };
  const refuse = (cause: string): false => {
    output.fallShort(node, [{ kind, cause }]);
    return false;
  };
  if (kind === 'device' && !preserver.isRoot) return refuse(NEEDS_ROOT);
  if (kind === 'device' && !isPossibleDevice(device))
    return refuse('this system has no such numbers');

  const attributes = preserver.attributesOf(node, header);
  const isMade = output.makeLeaf(node, 'file', (path) => {
    output.record?.add([['special', path]]);
    try {
      if (kind === 'pipe') makePipe(output.onDisk(path), attributes.mode);
      else makeDevice(output.onDisk(path), attributes.mode, device);
      return true;
    } catch (error) {
      // exfat-fuse makes an ordinary file instead, which Linux takes for an input/output error.
      if (systemCode(error) === 'EIO') fs.rmSync(output.onDisk(path), { force: true });
      else if (!NOT_HERE.has(systemCode(error))) throw error;
      return refuse(systemCode(error) === 'EPERM' ? causeOf(error) : NOT_KEPT);
    }
  });
  if (!isMade) return false;
  const refusals: Refusal[] = [];
  finishPath(output.onDisk(output.leafPath(node)), attributes, refusals);
  output.fallShort(node, refusals);
  return true;
}
