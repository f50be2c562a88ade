import { ARCHIVE_FORMATS } from '../../../../shared/archive-format.js';
import type { StoredSource } from '../../../../shared/archive-source.js';
import { quoted } from '../../../../shared/visible-text.js';
import { type ByteSource, iterableSource } from '../../base/byte-stream.js';
import { diskError, isDamageError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import { decompress } from '../../compression/decompress.js';
import { newcAsTar } from '../../formats/newc.js';
import { startsCpio } from '../../formats/signatures.js';
import { fs } from '../../io/disk.js';
import { InputStream } from '../../io/input-stream.js';
import { assertUnchanged, inputOf } from '../archive-source.js';
import { spool } from '../spool.js';
import { Rewritten } from './rewritten.js';
import { Verifier } from './verifier.js';

export type RoutedFormat = '7z' | 'rar' | 'cpio' | 'rpm' | 'iso' | 'cab';

/**
 * In these, bsdtar copies damaged content without a word. In a RAR it fails by itself, and its test
 * is of no use there: it refuses every folder of a RAR 5, and can run for ever on an empty file.
 */
const NEED_VERIFIER: readonly RoutedFormat[] = ['7z', 'iso', 'cab'];

/** Stands for one reading of an archive through bsdtar, from its start, as a tar stream. */
export class Run implements ByteSource {
  /** Only a format that needs it has one, and only where it was asked for. */
  verifier: Verifier | undefined;
  /** These sentences say what bsdtar has left out without failing. They are known at the end. */
  readonly omissions: string[] = [];

  private tar: ByteSource = iterableSource([]);
  private rewritten: Rewritten | undefined;
  private readonly releases: (() => Promise<void> | void)[] = [];

  static async start(
    format: RoutedFormat,
    source: StoredSource,
    options: JobOptions & { verifies?: boolean },
  ): Promise<Run> {
    assertUnchanged(source);
    const run = new Run();
    try {
      await (format === 'cpio' || format === 'rpm'
        ? run.startCpio(format, source)
        : run.startSeeking(format, source, options));
      return run;
    } catch (error) {
      await run.close();
      throw error;
    }
  }

  async read(): Promise<Buffer | undefined> {
    const chunk = await this.tar.read().catch(async (error: unknown) => {
      throw (isDamageError(error) ? await this.verifier?.nextFault() : undefined) ?? error;
    });
    if (chunk !== undefined) return chunk;
    for (const words of this.rewritten?.complaints.splice(0) ?? []) {
      this.omissions.push(`Something was left out: bsdtar says “${words}”.`);
    }
    return undefined;
  }

  async close(): Promise<void> {
    await Promise.all([this.rewritten?.close(), this.verifier?.close()]);
    for (const release of this.releases.splice(0)) await release();
  }

  /** An RPM's files are a cpio archive too. Neither needs seeking, so they go through a pipe. */
  private async startCpio(format: RoutedFormat, source: StoredSource): Promise<void> {
    const input = inputOf(source);
    this.releases.push(() => input.close());
    const bytes = await decompress(input, { isPlain: startsCpio });
    const rewritten = (this.rewritten = await Rewritten.start(
      ARCHIVE_FORMATS[format].label,
      'newc',
      bytes,
    ));
    this.tar = iterableSource(
      newcAsTar(rewritten, (length) => {
        // No kind of cpio is longer than newc.
        if (format !== 'cpio' || rewritten.inputBytes <= length) return;
        this.omissions.push(
          'Other data follows the end of the cpio archive, as in many an initrd, and was not read.',
        );
      }),
    );
  }

  private async startSeeking(
    format: RoutedFormat,
    source: StoredSource,
    options: JobOptions & { verifies?: boolean },
  ): Promise<void> {
    const { label } = ARCHIVE_FORMATS[format];
    const path = await this.singleFile(source, options);
    this.tar = this.rewritten = await withOpenFile(path, (file) =>
      Rewritten.start(label, 'pax', file),
    );
    if (options.verifies === true && NEED_VERIFIER.includes(format))
      this.verifier = await withOpenFile(path, (file) => Verifier.start(label, file));
  }

  /** bsdtar can seek only in one whole file, so parts are joined in a temporary one. */
  private async singleFile(source: StoredSource, options: JobOptions): Promise<string> {
    if (source.files.length === 1 && source.range === undefined) return source.files[0].path;
    const input = inputOf(source);
    try {
      const copy = await spool(
        { name: source.name, chunks: [], size: input.size },
        options,
        new InputStream(input),
      );
      this.releases.push(() => copy.release());
      return copy.source.files[0].path;
    } finally {
      input.close();
    }
  }
}

/** Each process needs the file opened for itself, since it moves the position in it. */
async function withOpenFile<Result>(
  path: string,
  use: (file: number) => Promise<Result>,
): Promise<Result> {
  let file: number;
  try {
    file = fs.openSync(path, 'r');
  } catch (error) {
    throw diskError(error, `read ${quoted(path)}`);
  }
  try {
    return await use(file);
  } finally {
    fs.closeSync(file);
  }
}
