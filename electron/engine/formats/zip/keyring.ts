import type { ReadSettings } from '../../../../shared/archive-source.js';
import { type ByteString, isAscii, toText } from '../../base/byte-string.js';
import { passwordNeeded, wrongPassword } from './faults.js';

/** The old scheme takes a password in the code page of the system that made the zip. */
const USUAL_CODE_PAGES = ['cp850', 'cp1252'];

/** Holds the passwords of one job, and asks for one when none of them fits. */
export class Keyring {
  /** Says whether the password in use has opened an entry whose checksum then matched. */
  isProven = false;
  /** The one in use comes first, since another may fit by chance. */
  private spellings: Buffer[] = [];

  constructor(private readonly settings: Pick<ReadSettings, 'password' | 'encoding'>) {}

  /** `attempt` gives undefined for a wrong password. */
  async unlock<Opened>(
    path: ByteString,
    attempt: (password: Buffer) => Opened | undefined,
  ): Promise<Opened> {
    let untried = this.spellings;
    // If what has opened other entries does not fit, that counts as one failure.
    for (let failures = Math.min(untried.length, 1); ; failures++) {
      for (const spelling of untried) {
        const opened = attempt(spelling);
        if (opened === undefined) continue;
        if (spelling !== this.spellings[0]) {
          this.spellings = [...new Set([spelling, ...untried, ...this.spellings])];
          this.isProven = false;
        }
        return opened;
      }
      const given = await this.ask(failures, path);
      if (given.length === 0) throw failures === 0 ? passwordNeeded(path) : wrongPassword(path);
      untried = (await Promise.all(given.map((password) => this.spell(password)))).flat();
    }
  }

  private async ask(failures: number, path: ByteString): Promise<string[]> {
    const { password } = this.settings;
    if (typeof password === 'function')
      return [(await password(failures, toText(path))) ?? []].flat();
    return failures === 0 ? [password ?? []].flat() : [];
  }

  private async spell(password: string): Promise<Buffer[]> {
    if (isAscii(password)) return [Buffer.from(password)];
    const { default: iconv } = await import('iconv-lite');
    const legacy = [this.settings.encoding ?? [], USUAL_CODE_PAGES].flat().flatMap((encoding) => {
      const bytes = iconv.encode(password, encoding);
      return iconv.decode(bytes, encoding) === password ? [bytes] : [];
    });
    return [Buffer.from(password), ...legacy];
  }
}
