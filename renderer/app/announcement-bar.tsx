import { useEffect, useRef, type ReactNode } from 'react';
import { perform, useAnnouncement, withdraw } from '../state/announcements.js';
import { Banner } from '../ui/banner.js';
import { Button } from '../ui/button.js';

/** A success is shown for this many seconds: more if it offers something to do. */
const SUCCESS_SECONDS = { plain: 5, withAction: 15 };

/** Shows what just happened. A success goes by itself, and anything else stays. */
export function AnnouncementBar(): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const announcement = useAnnouncement(({ current }) => current);

  useEffect(() => {
    if (announcement?.tone !== 'success') return;
    let secondsLeft = SUCCESS_SECONDS[announcement.actions ? 'withAction' : 'plain'];
    const timer = setInterval(() => {
      // Time counts only while the user is at this window, and is not reaching for the bar.
      const isPaused = !document.hasFocus() || ref.current?.matches(':hover, :focus-within');
      if (isPaused !== true && --secondsLeft === 0) withdraw(announcement);
    }, 1000);
    return () => clearInterval(timer);
  }, [announcement]);

  if (announcement === undefined) return null;
  const { tone, message, actions } = announcement;
  return (
    <div ref={ref}>
      <Banner
        tone={tone}
        actions={actions?.map(({ label, run }) => (
          <Button key={label} onClick={() => perform(run())}>
            {label}
          </Button>
        ))}
        onDismiss={() => withdraw(announcement)}
      >
        {message}
      </Banner>
    </div>
  );
}
