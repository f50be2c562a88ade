import type { ReactNode } from 'react';
import type { Progress } from '../../shared/progress.js';

/** Returns how far a job has got, from 0 to 1, or undefined while its end is not known. */
export function fractionOf(progress: Progress | undefined): number | undefined {
  return progress?.total ? Math.min(1, progress.done / progress.total) : undefined;
}

export function ProgressBar(props: { label: string; fraction: number | undefined }): ReactNode {
  return <progress className="progress" aria-label={props.label} value={props.fraction} />;
}
