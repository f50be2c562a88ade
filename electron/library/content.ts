import {
  type ByteString,
  type DataReader,
  quotedName,
  TarsierError,
} from '../engine/base/index.js';

/** Stands for one reading of an entry's stored data. Its chunks are borrowed. */
export interface Reading extends DataReader {
  close?(): Promise<void> | void;
}

/** Says where an entry's data comes from. */
export interface Content {
  /** Its size is only the caller's word, so it must be read even where that is 0. */
  readonly isUnverified?: boolean;
  open(): Reading;
  /** Makes sure that it can be opened again after the next reading, by keeping it if need be. */
  hold?(): Promise<void>;
}

export function contentOf(chunks: readonly Buffer[]): Content {
  return {
    open() {
      let next = 0;
      return { read: () => Promise.resolve(chunks[next++]) };
    },
  };
}

/** Holds data that comes from a stream, and so can be read once, until the stream moves on. */
export class PassingContent implements Content {
  private state: 'unread' | 'read' | 'expired' = 'unread';
  private held: Promise<void> | undefined;
  private copy: Content | undefined;
  private inFlight: Promise<unknown> | undefined;

  constructor(
    private readonly path: ByteString,
    private readonly source: Reading,
    readonly isUnverified = false,
  ) {}

  open(): Reading {
    if (this.copy !== undefined) return this.copy.open();
    if (this.state !== 'unread') throw this.refusal();
    this.state = 'read';
    return {
      read: () => {
        if (this.state === 'expired') return Promise.reject(this.refusal());
        return (this.inFlight = this.source.read());
      },
      close: () => this.source.close?.(),
    };
  }

  hold(): Promise<void> {
    return (this.held ??= this.keepCopy());
  }

  /** Resolves once the source is free to move on: a caller may have left a read running. */
  async expire(): Promise<void> {
    this.state = 'expired';
    this.copy = undefined;
    if (this.inFlight !== undefined) await Promise.allSettled([this.inFlight]);
  }

  private async keepCopy(): Promise<void> {
    const reading = this.open();
    const chunks: Buffer[] = [];
    for (let chunk; (chunk = await reading.read()) !== undefined;) chunks.push(Buffer.from(chunk));
    if (this.state !== 'expired') this.copy = contentOf(chunks);
  }

  private refusal(): TarsierError {
    const reason =
      this.state === 'expired'
        ? 'read it before asking for the next entry'
        : 'it has been streamed once already, and only bytes() and text() keep it';
    const message = `The content of ${quotedName(this.path)} is gone: ${reason}.`;
    return new TarsierError('stale-content', message);
  }
}
