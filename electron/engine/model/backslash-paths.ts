import type { ByteString } from '../base/byte-string.js';
import { normalised } from './path.js';

/** This leaves out the escapes in systemd's names, such as `\x2d`. */
const SEPARATOR = /\\(?!x[0-9a-f]{2})/;

/**
 * Finds out whether an archive has backslashes between its folders, as some Windows programs write.
 */
export class BackslashPaths {
  /** One name with a slash in it shows that the writer knew better. */
  isRuledOut = false;
  private hasBackslash = false;

  get isFound(): boolean {
    return this.hasBackslash && !this.isRuledOut;
  }

  add(path: ByteString): void {
    if (this.isRuledOut) return;
    this.isRuledOut = normalised(path).includes('/');
    this.hasBackslash ||= SEPARATOR.test(path);
  }
}
