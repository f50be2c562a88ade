import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';

const VERSION = 1;

const stored = z.object({
  version: z.literal(VERSION),
  window: z
    .object({ width: z.int().positive(), height: z.int().positive(), maximized: z.boolean() })
    .default({ width: 1100, height: 720, maximized: false }),
  recent: z.array(z.string()).default([]),
  /** These are the folders that were lately extracted to, or given a new archive. */
  destinations: z.array(z.string()).default([]),
  layout: z.record(z.string(), z.number()).default({}),
});

export type Settings = z.infer<typeof stored>;

const fromNewerRelease = z.object({ version: z.number().gt(VERSION) });

const SAVE_DELAY_MS = 500;

/**
 * Holds what the app remembers between runs. A file that it cannot understand is never overwritten:
 * a damaged one is set aside, and one from a newer release is left to that release.
 */
export class Preferences {
  private settings = stored.parse({ version: VERSION });
  private writable = true;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly file: string) {
    try {
      if (existsSync(file)) this.load();
    } catch (error) {
      this.writable = false;
      console.error(`Cannot read the preferences, so none will be saved: ${String(error)}`);
    }
  }

  get current(): Readonly<Settings> {
    return this.settings;
  }

  update(changes: Partial<Omit<Settings, 'version'>>): void {
    this.settings = { ...this.settings, ...changes };
    this.timer ??= setTimeout(() => {
      this.flush();
    }, SAVE_DELAY_MS);
  }

  /** Writes now what is waiting to be written. */
  flush(): void {
    if (this.timer === undefined) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.writable) return;
    try {
      const temporary = `${this.file}.tmp`;
      mkdirSync(dirname(this.file), { recursive: true });
      writeFileSync(temporary, `${JSON.stringify(this.settings, null, 2)}\n`, {
        mode: 0o600,
        flush: true,
      });
      renameSync(temporary, this.file);
    } catch (error) {
      console.error(`Cannot save the preferences: ${String(error)}`);
    }
  }

  private load(): void {
    const json = parseJson(readFileSync(this.file, 'utf8'));
    const parsed = stored.safeParse(json);
    if (parsed.success) this.settings = parsed.data;
    else if (fromNewerRelease.safeParse(json).success) this.writable = false;
    else renameSync(this.file, `${this.file}.damaged-${Date.now()}`);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
