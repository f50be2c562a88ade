import { createInterface } from 'node:readline';
import { type ByteString, quotedName } from '../../base/byte-string.js';
import type { TarsierError } from '../../base/error.js';
import { failureOf, faultFrom, isHarmless, type Running, startBsdtar, stop } from './program.js';

/**
 * Starts a second run of bsdtar, which only tests the content. The first cannot be trusted with
 * that: where a checksum is wrong, it writes zeros and reports success. This one prints a line for
 * each entry, with any complaint after the name.
 */
export class Verifier {
  private readonly lines: AsyncIterator<string, undefined>;
  private complaint = '';
  private hasFoundFault = false;

  private constructor(
    private readonly label: string,
    private readonly running: Running,
  ) {
    const { stderr } = running.child;
    if (stderr === null)
      throw new TypeError('The program was started without a pipe for its errors.');
    this.lines = createInterface(stderr)[Symbol.asyncIterator]();
  }

  static async start(label: string, file: number): Promise<Verifier> {
    return new Verifier(label, await startBsdtar(label, ['-P', '-xOvf', '-'], [file, 'ignore']));
  }

  /**
   * Waits until the next entry has been tested, and gives what is wrong with it, if anything is.
   */
  async next(path: ByteString): Promise<TarsierError | undefined> {
    const line = await this.entryLine();
    if (line === undefined) {
      return (
        failureOf(this.label, this.running, this.complaint) ??
        faultFrom(this.label, '', quotedName(path))
      );
    }
    const parts = line.split(': ');
    const nameParts = path.split(': ').length;
    if (parts.length <= nameParts) return undefined;
    this.hasFoundFault = true;
    return faultFrom(this.label, parts.slice(nameParts).join(': '), quotedName(path));
  }

  /** Gives what is wrong with the archive as a whole, once all its entries have been seen. */
  async finish(): Promise<TarsierError | undefined> {
    if ((await this.entryLine()) !== undefined) {
      return faultFrom(this.label, 'there are more entries than it could hand over');
    }
    return this.hasFoundFault ? undefined : failureOf(this.label, this.running, this.complaint);
  }

  /** Gives the next complaint about any entry. The other run may fail without saying why. */
  async nextFault(): Promise<TarsierError | undefined> {
    for (let line; (line = await this.entryLine()) !== undefined;) {
      const [, ...complaint] = line.split(': ');
      if (complaint.length > 0) return faultFrom(this.label, complaint.join(': '));
    }
    return undefined;
  }

  close(): Promise<void> {
    return stop(this.running);
  }

  private async entryLine(): Promise<string | undefined> {
    for (let line; (line = (await this.lines.next()).value) !== undefined;) {
      if (line.startsWith('x ')) return line;
      if (!isHarmless(line)) this.complaint = line;
    }
    await this.running.closed;
    return undefined;
  }
}
