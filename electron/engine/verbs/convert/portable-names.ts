import { type ByteString, isValidUtf8 } from '../../base/byte-string.js';
import { Column } from '../../base/column.js';
import { folded, NAME_BYTES, numbered } from '../../model/path.js';
import { PathTree } from '../../model/path-tree.js';
import { acceptableName, windowsObjection } from '../../model/windows-names.js';

/**
 * Gives the nearest name that Linux, macOS and Windows all accept. From 2 up, `number` tells it
 * apart.
 */
export function portableName(name: ByteString, number = 1): ByteString {
  const accepted = acceptableName(name);
  if (number === 1 && accepted.length <= NAME_BYTES) return accepted;
  // Cutting a name short can leave a dot or a space at its end.
  return acceptableName(numbered(accepted, number));
}

/** Says why a name cannot stay, if it is at fault by itself. */
export function objectionTo(name: ByteString): string | undefined {
  const objection = windowsObjection(name);
  if (objection !== undefined) return `Windows does not allow ${objection}`;
  if (!isValidUtf8(name)) return 'the name is not valid UTF-8';
  return name.length > NAME_BYTES ? 'the name is too long for most file systems' : undefined;
}

/** Hands out names, none of which any system takes for another in the same folder. */
export class NameRegister {
  /** Holds folded names, each under the caller's own number for its folder. */
  private readonly taken = new PathTree();
  /** Counts how many numbered forms of a taken name have been tried. */
  private readonly tries = new Column(Uint32Array);

  /** Says whether the name was free. */
  reserve(folder: number, name: ByteString): boolean {
    const known = this.taken.size;
    return this.taken.addChild(folder, folded(name)) >= known;
  }

  /** Takes the nearest portable name that is free. */
  claim(folder: number, name: ByteString): ByteString {
    let candidate = portableName(name);
    if (this.reserve(folder, candidate)) return candidate;
    const rival = this.taken.addChild(folder, folded(candidate));
    do {
      this.tries.set(rival, this.tries.get(rival) + 1);
      candidate = portableName(name, this.tries.get(rival) + 1);
    } while (!this.reserve(folder, candidate));
    return candidate;
  }
}
