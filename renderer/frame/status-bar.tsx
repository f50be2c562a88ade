import { useEffect, useState, type ReactNode } from 'react';
import { countOf, formatDuration, formatSize } from '../../shared/format.js';
import type { Progress } from '../../shared/progress.js';
import { Button } from '../ui/button.js';
import { Notice } from '../ui/notice.js';
import { fractionOf, ProgressBar } from '../ui/progress-bar.js';
import { announce, perform, useAnnouncement } from './announcements.js';
import { useRunningJobs, type RunningJob } from './jobs.js';

/** Before this, a rate says more about starting up than about the job. */
const SETTLING_SECONDS = 0.5;
/** A job that is over sooner than this would only make the window flicker. */
const BRIEF_MS = 250;

/** The foot of the window: what just happened, and what is going on. */
export function StatusBar(): ReactNode {
  const jobs = useRunningJobs();
  const announcement = useAnnouncement(({ current }) => current);
  const action = announcement?.action;
  return (
    <footer className="status-bar">
      {announcement && (
        <Notice
          tone={announcement.tone}
          actions={
            action && (
              <Button
                onClick={() => {
                  perform(action.run());
                }}
              >
                {action.label}
              </Button>
            )
          }
          onDismiss={() => {
            announce(undefined);
          }}
        >
          {announcement.message}
        </Notice>
      )}
      {jobs.map((job) => (
        <JobRow key={job.id} job={job} />
      ))}
    </footer>
  );
}

function JobRow({ job }: { job: RunningJob }): ReactNode {
  const { label, progress, elapsedSeconds, cancelling, cancel } = job;
  const [isBrief, setIsBrief] = useState(true);
  useEffect(() => {
    const timer = setTimeout(() => setIsBrief(false), BRIEF_MS);
    return () => clearTimeout(timer);
  }, []);
  if (isBrief) return null;
  return (
    <div className="job">
      <strong>{label}</strong>
      <ProgressBar label={label} fraction={fractionOf(progress)} />
      <span className="job-figures muted truncate">
        {cancelling ? 'Cancelling…' : progress && figures(progress, elapsedSeconds)}
      </span>
      <Button disabled={cancelling} onClick={cancel}>
        Cancel
      </Button>
    </div>
  );
}

/** `62% · 410 MB/s · 2 s left`, or as much of that as is known. */
function figures(progress: Progress, seconds: number): string {
  const fraction = fractionOf(progress);
  const settled = seconds >= SETTLING_SECONDS;
  return [
    fraction === undefined
      ? countOf(progress.entries, 'entry', 'entries')
      : `${Math.floor(fraction * 100)}%`,
    settled && progress.bytes > 0 && `${formatSize(progress.bytes / seconds)}/s`,
    settled && fraction && `${formatDuration((seconds * (1 - fraction)) / fraction)} left`,
  ]
    .filter(Boolean)
    .join(' · ');
}
