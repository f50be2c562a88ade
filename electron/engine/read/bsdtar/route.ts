// This file reads some formats through the system's bsdtar, which only rewrites them as a tar
// stream: the checks and the extraction are our own.
import { ARCHIVE_FORMATS } from '../../../../shared/archive-format.js';
import type { StoredSource } from '../../../../shared/archive-source.js';
import type { Progress } from '../../../../shared/progress.js';
import type { ByteSource } from '../../base/byte-stream.js';
import { isDamageError, TarsierError } from '../../base/error.js';
import { cancellation, Pace } from '../../base/job.js';
import type { Format, Scan, ScanOptions } from '../../formats/format.js';
import { TarReader } from '../../formats/tar/reader.js';
import { type Ending, NO_RECORDS, type StoredHeader } from '../../model/header.js';
import type { Recoder } from '../../model/name.js';
import { assertUnchanged, inputOf } from '../archive-source.js';
import { SeekableStream } from '../indexed/seekable-stream.js';
import { endingNotices } from '../reading-notices.js';
import { tarballAccess } from '../tarball.js';
import { inspectCpio } from './cpio-archive.js';
import { inspectImage } from './disc-image.js';
import type { Fault, Inspection } from './inspection.js';
import { inspectRar } from './rar-archive.js';
import { inspectPackage } from './rpm-package.js';
import { Run, type RoutedFormat } from './run.js';

const NO_LAYERS = { layers: [], seekPoints: [] };
const CANCEL_MS = 100;

const INSPECTIONS: Partial<Record<RoutedFormat, Inspection>> = {
  cpio: inspectCpio,
  iso: inspectImage,
  rar: inspectRar,
  rpm: inspectPackage,
};

export function throughBsdtar(format: RoutedFormat): Format {
  return {
    async scan(source, options, { recode }) {
      const run = await Run.start(format, source, { ...options, verifies: true });
      return new RoutedScan(format, source, run, recode, options);
    },
    access(source, _layout, { recode }) {
      const stream = new SeekableStream(source, NO_LAYERS, () => Run.start(format, source, {}));
      const entries = tarballAccess(stream, [], recode);
      return Promise.resolve({
        async header(entry, offset, job) {
          const header = await entries.header(entry, offset, job);
          return header && ownHeader(format, header, entry);
        },
        data: (header, start, job) => entries.data(header, start, job),
        close: () => entries.close(),
      });
    },
  };
}

/** The tar header is of bsdtar's making, so nothing of how it is stored is passed on. */
function ownHeader(format: RoutedFormat, header: StoredHeader, index: number): StoredHeader {
  return { ...header, format, index, pax: NO_RECORDS, bytes: undefined, ambiguity: undefined };
}

class RoutedScan implements Scan {
  readonly layout: Scan['layout'];
  ending: Ending | undefined;
  private readonly entries: TarReader;
  private readonly pace: Pace;
  private count = 0;
  private hasEnded = false;
  private hasLost = false;

  constructor(
    private readonly format: RoutedFormat,
    private readonly source: StoredSource,
    private readonly run: Run,
    recode: Recoder | undefined,
    private readonly options: ScanOptions,
  ) {
    this.layout = { format, map: NO_LAYERS };
    const pace = (this.pace = new Pace(options, () => this.progress));
    const stream: ByteSource = { read: () => this.patiently(run.read()), close: () => run.close() };
    const onLoss =
      source.salvage === true
        ? ({ cause }: { cause: string }): void => this.lose(cause)
        : undefined;
    this.entries = new TarReader(stream, { recode, pace, onLoss });
  }

  /** bsdtar does not say how far it has come. */
  get progress(): Progress {
    const bytes = this.entries.position;
    return { done: bytes, total: undefined, bytes, entries: this.count };
  }

  async next(): Promise<StoredHeader | undefined> {
    const { entries, run } = this;
    while (!this.hasEnded) {
      const header = await entries.next();
      if (header === undefined) break;
      const fault = run.verifier && (await this.patiently(run.verifier.next(header.path)));
      if (fault === undefined) return ownHeader(this.format, header, this.count++);
      this.meet(fault);
    }
    if (!this.hasEnded) await this.end();
    this.hasEnded = true;
    return undefined;
  }

  read(): Promise<Buffer | undefined> {
    return this.entries.read();
  }

  close(): Promise<void> {
    return this.run.close();
  }

  private async end(): Promise<void> {
    const { format, source, run, options } = this;
    assertUnchanged(source);
    this.pace.report();
    if (this.hasLost) return;
    const fault = (await this.unnoticedFault()) ?? (await run.verifier?.finish());
    if (fault !== undefined) this.meet(fault);
    else if (this.entries.ending?.hasMarker !== true || (format === 'iso' && this.count === 0)) {
      const message = `The ${ARCHIVE_FORMATS[format].label} archive is damaged or cut off: bsdtar did not get to its end.`;
      this.meet(new TarsierError('truncated', message));
    }
    this.ending ??= {
      offset: this.entries.position,
      hasMarker: true,
      hiddenEntryOffset: undefined,
      hasJunk: false,
      omissions: run.omissions,
    };
    for (const notice of endingNotices(this.ending)) options.onNotice?.(notice);
  }

  private async unnoticedFault(): Promise<Fault> {
    const file = inputOf(this.source);
    try {
      return await INSPECTIONS[this.format]?.(file, {
        ...this.options,
        onDoubt: (doubt) => this.doubt(doubt),
        onOmission: (message) => this.run.omissions.push(message),
      });
    } finally {
      file.close();
    }
  }

  private doubt(doubt: string): void {
    const offset = this.entries.position;
    this.ending = { offset, hasMarker: false, hiddenEntryOffset: undefined, hasJunk: false, doubt };
    this.lose(doubt);
  }

  private meet(fault: TarsierError): void {
    if (this.source.salvage !== true || !isDamageError(fault)) throw fault;
    this.lose(fault.message);
  }

  private lose(message: string): void {
    this.hasLost = true;
    this.options.onNotice?.({ kind: 'lost', path: '', message });
  }

  /** Waits for the program, which may be silent for long, and still heeds a cancel. */
  private async patiently<Result>(work: Promise<Result>): Promise<Result> {
    let timer: NodeJS.Timeout | undefined;
    const cancelled = new Promise<never>((_, reject) => {
      timer = setInterval(
        () => this.options.signal?.aborted === true && reject(cancellation()),
        CANCEL_MS,
      );
    });
    try {
      const result = await Promise.race([work, cancelled]);
      if (this.pace.due()) await this.pace.pause();
      return result;
    } finally {
      clearInterval(timer);
    }
  }
}
