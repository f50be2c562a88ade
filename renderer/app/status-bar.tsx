import { useEffect, useState, type ReactNode } from 'react';
import { countOf, formatDuration, formatSize } from '../../shared/format.js';
import type { Progress } from '../../shared/progress.js';
import type { Speed } from '../../shared/speedometer.js';
import { withdrawSuccess } from '../state/announcements.js';
import { useRunningJobs, type RunningJob } from '../state/jobs.js';
import { Button } from '../ui/button.js';
import { fractionOf, ProgressBar } from '../ui/progress-bar.js';
import { AnnouncementBar } from './announcement-bar.js';

/** A job that is over sooner than this would only make the window flicker. */
const BRIEF_MS = 250;

/** Shows the foot of the window: what just happened, and what is going on. */
export function StatusBar(): ReactNode {
  const jobs = useRunningJobs();
  return (
    <footer className="status-bar">
      <AnnouncementBar />
      {jobs.map((job) => (
        <JobRow key={job.id} job={job} />
      ))}
    </footer>
  );
}

function JobRow({ job }: { job: RunningJob }): ReactNode {
  const { label, progress, speed, cancelling, cancel } = job;
  const [isBrief, setIsBrief] = useState(true);
  useEffect(() => {
    const timer = setTimeout(() => {
      setIsBrief(false);
      withdrawSuccess();
    }, BRIEF_MS);
    return () => clearTimeout(timer);
  }, []);
  if (isBrief) return null;
  return (
    <div className="job">
      <strong>{label}</strong>
      <ProgressBar label={label} fraction={fractionOf(progress)} />
      <span className="job-figures muted truncate">
        {cancelling ? 'Cancelling…' : progress && figures(progress, speed)}
      </span>
      <Button disabled={cancelling} onClick={cancel}>
        Cancel
      </Button>
    </div>
  );
}

/** Returns `62% · 410 MB/s · 2 s left`, or as much of that as is known. */
function figures(progress: Progress, speed: Speed | undefined): string {
  const fraction = fractionOf(progress);
  return [
    fraction === undefined
      ? countOf(progress.entries, 'entry', 'entries')
      : `${Math.min(99, Math.floor(fraction * 100))}%`,
    speed && speed.bytesPerSecond > 0 && `${formatSize(speed.bytesPerSecond)}/s`,
    speed?.secondsLeft !== undefined && `${formatDuration(speed.secondsLeft)} left`,
  ]
    .filter(Boolean)
    .join(' · ');
}
