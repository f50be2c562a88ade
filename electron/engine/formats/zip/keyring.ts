import type { ReadSettings } from '../../../../shared/archive-source.js';
import { type ByteString, isAscii } from '../../base/byte-string.js';
import { passwordNeeded, wrongPassword } from './faults.js';

/** The old scheme takes a password in the code page of the system that made the zip. */
const USUAL_CODE_PAGES = ['cp850', 'cp1252'];

/** Holds the password of one job, and asks for it when it is first needed. */
export class Keyring {
  /** Says whether the password has opened an entry whose checksum then matched. */
  isProven = false;
  private spellings: Buffer[] | undefined;

  constructor(private readonly settings: Pick<ReadSettings, 'password' | 'encoding'>) {}

  /** `attempt` gives undefined for a wrong password. */
  async unlock<Opened>(
    path: ByteString,
    attempt: (password: Buffer) => Opened | undefined,
  ): Promise<Opened> {
    const { password } = this.settings;
    for (let failures = 0; ; failures++) {
      if (this.spellings === undefined || failures > 0) {
        const mayAsk = typeof password === 'function';
        const given = mayAsk ? await password(failures) : failures === 0 ? password : undefined;
        if (given === undefined) throw failures === 0 ? passwordNeeded(path) : wrongPassword(path);
        this.spellings = await this.spell(given);
        this.isProven = false;
      }
      for (const spelling of this.spellings) {
        const opened = attempt(spelling);
        if (opened === undefined) continue;
        // The spelling that fits is tried first from now on, since another may fit by chance.
        this.spellings = [...new Set([spelling, ...this.spellings])];
        return opened;
      }
    }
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
