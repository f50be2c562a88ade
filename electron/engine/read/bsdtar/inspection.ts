import type { TarsierError } from '../../base/error.js';
import type { JobOptions } from '../../base/job.js';
import type { Input } from '../../io/input.js';

export type Fault = TarsierError | undefined;

export interface InspectionOptions extends JobOptions {
  /** Hears why the archive may have been cut off, where that cannot be known. */
  readonly onDoubt: (message: string) => void;
  /** Hears what the file holds that bsdtar does not read. */
  readonly onOmission: (message: string) => void;
}

/** Looks for what bsdtar does not notice about an archive that it has read to the end. */
export type Inspection = (file: Input, options: InspectionOptions) => Fault | Promise<Fault>;
